package dev.authz.boot.source.internal;

import dev.authz.core.compare.internal.Comparer;
import dev.authz.core.identity.Authentication;
import dev.authz.core.text.internal.Text;
import dev.authz.core.vote.Decision;
import dev.authz.core.web.WebInvocation;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;

/** What a candidate would have answered to live requests. Its size is bounded whatever clients send. */
public final class CandidateTraffic {
    private static final int MOST_PAIRS = 100;
    private static final int MOST_SAMPLES = 5;
    private static final int MOST_AUTHORITIES = 20;

    public enum Count {
        COMPARED,
        WOULD_GRANT,
        WOULD_DENY,
        UNDECIDED
    }

    public static final class Counts {
        private final List<LongAdder> all =
                Stream.generate(LongAdder::new).limit(Count.values().length).toList();

        @SuppressWarnings("EnumOrdinal")
        private LongAdder of(Count count) {
            return all.get(count.ordinal());
        }

        public long get(Count count) {
            return of(count).sum();
        }
    }

    /** Two rules that disagreed, and which way. */
    public record RulePair(boolean gain, String ruleBefore, String ruleAfter) {}

    /** One request, with neither its query nor its caller's name. */
    public record Sample(String method, String path, boolean signedIn, List<String> authorities) {}

    /** How often two rules disagreed, with the first few requests. */
    public record Disagreement(RulePair pair, long count, List<Sample> samples) {}

    private final Counts counts = new Counts();
    private final Counts totals;
    private final Map<RulePair, Disagreement> seen = new LinkedHashMap<>();

    public CandidateTraffic(Counts totals) {
        this.totals = totals;
    }

    public Counts counts() {
        return counts;
    }

    public void count(Count count) {
        counts.of(count).increment();
        totals.of(count).increment();
    }

    /** Records a request on which the two disagree. */
    public void differs(Decision real, Decision candidate, WebInvocation request) {
        Authentication caller = request.getCaller();
        count(candidate.isGranted() ? Count.WOULD_GRANT : Count.WOULD_DENY);
        List<String> authorities = caller.getAuthorities().stream()
                .limit(MOST_AUTHORITIES)
                .map(Text::clipped)
                .toList();
        String method = Text.clipped(request.getMethod());
        Sample sample = new Sample(method, Text.clipped(request.getPath()), caller.isAuthenticated(), authorities);
        note(new RulePair(candidate.isGranted(), ruleOf(real), ruleOf(candidate)), sample);
    }

    private static String ruleOf(Decision decision) {
        return Comparer.describe(decision.getRequirement().orElse(null));
    }

    /** Gains and losses each have their own limit, so that many losses cannot crowd out a gain. */
    private synchronized void note(RulePair pair, Sample sample) {
        Disagreement before = seen.get(pair);
        if (before != null) {
            Stream<Sample> samples = Stream.concat(before.samples().stream(), Stream.of(sample));
            List<Sample> kept = samples.distinct().limit(MOST_SAMPLES).toList();
            seen.put(pair, new Disagreement(pair, before.count() + 1, kept));
        } else if (seen.keySet().stream()
                        .filter(other -> other.gain() == pair.gain())
                        .count()
                < MOST_PAIRS) {
            seen.put(pair, new Disagreement(pair, 1, List.of(sample)));
        }
    }

    /** The disagreements so far, with the gains first. */
    public synchronized List<Disagreement> seen() {
        return seen.values().stream()
                .sorted(Comparator.comparing(each -> !each.pair().gain()))
                .toList();
    }
}
