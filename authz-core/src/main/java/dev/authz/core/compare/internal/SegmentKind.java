package dev.authz.core.compare.internal;

import dev.authz.core.lint.internal.ExamplePath;
import dev.authz.core.path.internal.Glob;
import dev.authz.core.path.internal.RegexSegment;
import dev.authz.core.path.internal.Segment;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A segment that stands for all those that the patterns at hand cannot tell from it.
 *
 * @param supposed null for real text; otherwise the shapes of the regexes that are supposed to match, though no such text is known
 */
record SegmentKind(String text, @Nullable Set<String> supposed) {
    private static final Pattern WORD = Pattern.compile("[A-Za-z0-9]+");
    private static final int REGEX_COST = 100;

    boolean matches(Segment segment, IntConsumer work) {
        if (supposed != null && segment instanceof RegexSegment regex) {
            return supposed.contains(regex.shape());
        }
        work.accept(segment instanceof RegexSegment ? REGEX_COST * (1 + text.length() / 8) : 1 + text.length() / 8);
        return segment.matches(text, 0, text.length());
    }

    /** Every kind of non-empty segment other than the taken texts. A regex is not looked into, so any set of them may match. */
    static List<SegmentKind> besides(Set<String> taken, List<Segment> wildcards, IntConsumer work) {
        Set<String> globs = new LinkedHashSet<>();
        Set<String> regexes = new LinkedHashSet<>();
        for (Segment wildcard : wildcards) {
            if (wildcard instanceof Glob glob) {
                globs.add(glob.shape());
            } else if (wildcard instanceof RegexSegment regex) {
                regexes.add(regex.shape());
            }
        }
        Collection<String> examples = GlobKinds.examples(globs, taken, work);
        Stream<String> guesses = regexes.stream()
                .flatMap(shape -> Stream.concat(
                        ExamplePath.GUESSES.stream(),
                        WORD.matcher(shape).results().map(MatchResult::group)));
        List<SegmentKind> kinds = Stream.concat(examples.stream(), guesses)
                .distinct()
                .filter(text -> !taken.contains(text))
                .map(text -> new SegmentKind(text, null))
                .collect(Collectors.toCollection(ArrayList::new));
        List<String> shapes = List.copyOf(regexes);
        long sets = shapes.isEmpty() ? 0 : 1L << Math.min(shapes.size(), 30);
        work.accept((int) Math.min(Integer.MAX_VALUE, sets * examples.size() * 4 * REGEX_COST));
        for (long set = 0; set < sets; set++) {
            Set<String> supposed = BitSet.valueOf(new long[] {set}).stream()
                    .mapToObj(shapes::get)
                    .collect(Collectors.toSet());
            examples.forEach(text -> kinds.add(new SegmentKind(text, supposed)));
        }
        return kinds;
    }
}
