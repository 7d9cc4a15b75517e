package dev.authz.core.rule.internal;

import dev.authz.core.engine.internal.Engine;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.path.internal.HttpMethods;
import dev.authz.core.path.internal.Segment;
import dev.authz.core.vote.Invocation;
import dev.authz.core.vote.Requirement;
import dev.authz.core.vote.internal.NoRule;
import dev.authz.core.vote.internal.RuleListMember;
import dev.authz.core.web.WebInvocation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One immutable version of the rules, indexed. */
public final class RuleSet implements Function<WebInvocation, Requirement> {
    /** How a version differs from an earlier one, with a line of text for each rule. */
    public record Changes(List<String> added, List<String> removed, List<String> changed, List<String> moved) {}

    /** A rule that is asked about each request which no earlier one takes. */
    private record Conditional(RuleEntry first, RuleIndex index, Shorthand.Condition condition) {}

    private final Engine engine;
    private final List<CompiledRule> listed;
    private final List<CompiledRule> rules;
    private final @Nullable String version;
    private final RuleEntry[] entries;
    private final RuleIndex index;
    private final Conditional[] conditional;
    // For the analysis: the entries that take all that they match, and the others.
    private final RuleIndex unrivalled;
    private final List<RuleEntry> rivalled;
    private final Fingerprints fingerprints;
    private final Requirement unmatched = new Unmatched();

    public RuleSet(Engine engine, List<CompiledRule> listed, @Nullable String version) {
        this.engine = engine;
        this.listed = List.copyOf(listed);
        this.rules = listed.stream().filter(rule -> rule.draft().off() == null).toList();
        this.version = version;
        List<RuleEntry> all = new ArrayList<>();
        List<Conditional> asked = new ArrayList<>();
        for (CompiledRule rule : rules) {
            int first = all.size();
            for (int i = 0; i < rule.patterns().size(); i++) {
                all.add(new RuleEntry(this, all.size(), rule, i));
            }
            Shorthand.Condition condition = rule.condition();
            if (condition != null && all.size() > first) {
                asked.add(new Conditional(all.get(first), new RuleIndex(all.subList(first, all.size())), condition));
            }
        }
        this.entries = all.toArray(RuleEntry[]::new);
        this.conditional = asked.toArray(Conditional[]::new);
        this.index = new RuleIndex(
                all.stream().filter(entry -> entry.rule().condition() == null).toList());
        this.rivalled = all.stream().filter(entry -> !entry.rivals().isEmpty()).toList();
        this.unrivalled = asked.isEmpty()
                ? index
                : new RuleIndex(
                        all.stream().filter(entry -> entry.rivals().isEmpty()).toList());
        this.fingerprints = new Fingerprints(all);
    }

    @Override
    public Requirement apply(WebInvocation request) {
        int method = HttpMethods.bit(request.getMethod());
        int position = index.first(method, request.getPath());
        RuleEntry earlier = conditional.length == 0 ? null : conditionalBefore(position, method, request);
        return earlier != null ? earlier : at(position);
    }

    private Requirement at(int position) {
        return position == RuleIndex.NONE ? unmatched : entries[position];
    }

    private @Nullable RuleEntry conditionalBefore(int position, int method, WebInvocation request) {
        for (Conditional rule : conditional) {
            if (rule.first().position() < position && (rule.first().rule().methods() & method) != 0) {
                int own = rule.index().first(method, request.getPath());
                Truth foreseen = own == RuleIndex.NONE ? Truth.FALSE : entries[own].takes(method, request.getPath());
                int first = rule.first().position();
                int part = rule.condition()
                        .partFor(request, own == RuleIndex.NONE ? Shorthand.Condition.NONE : own - first, foreseen);
                if (part == Shorthand.Condition.UNLISTED && rule.first().rule().readsVariables()) {
                    throw new IllegalStateException(rule.first().getName()
                            + " reads a variable, and this mapping was not there when it was loaded");
                }
                if (part != Shorthand.Condition.NONE) {
                    return entries[first + Math.max(part, 0)];
                }
            }
        }
        return null;
    }

    public boolean hasConditions() {
        return conditional.length > 0;
    }

    /** In order, all that may govern a request, going by its method and path. The last may be a {@link NoRule}. */
    public List<Requirement> mayGovern(String methodName, String path) {
        int method = HttpMethods.bit(methodName);
        int position = index.first(method, path);
        List<Requirement> found = new ArrayList<>();
        for (Conditional rule : conditional) {
            int own = rule.index().first(method, path);
            Truth takes = own < position ? entries[own].takes(method, path) : Truth.FALSE;
            if (takes == Truth.TRUE) {
                position = own;
            } else if (takes == Truth.UNKNOWN) {
                found.add(entries[own]);
            }
        }
        found.add(at(position));
        return found;
    }

    /**
     * In order, the entries that may match a path that the pattern matches, for any of these methods. It may return too
     * many. It leaves out an entry only where an earlier one has the same pattern and all its methods.
     */
    public List<RuleEntry> candidates(List<Segment> pattern, int methods, IntConsumer work) {
        SortedSet<Integer> positions = OverlapSearch.find(unrivalled.root, pattern, methods, work);
        rivalled.stream()
                .filter(entry -> (entry.methods() & methods) != 0)
                .forEach(entry -> positions.add(entry.position()));
        return positions.stream().map(position -> entries[position]).toList();
    }

    /** What governs a request that no rule matches. */
    public Requirement unmatched() {
        return unmatched;
    }

    public Changes changesSince(RuleSet earlier) {
        return RuleDiff.between(earlier, this);
    }

    public Fingerprints fingerprints() {
        return fingerprints;
    }

    /** With those that are switched off. */
    public List<CompiledRule> listed() {
        return listed;
    }

    public List<CompiledRule> rules() {
        return rules;
    }

    public List<RuleEntry> entries() {
        return Collections.unmodifiableList(Arrays.asList(entries));
    }

    public Optional<String> version() {
        return Optional.ofNullable(version);
    }

    Optional<String> laterRuleThatGrants(RuleEntry governing, WebInvocation invocation) {
        int method = HttpMethods.bit(invocation.getMethod());
        return OverlapSearch.matching(this, invocation.getPath(), method)
                .filter(entry -> entry.takes(method, invocation.getPath()) == Truth.TRUE)
                .filter(entry -> entry.rule().number() > governing.rule().number())
                .filter(entry -> engine.foresee(entry, invocation.getCaller()) == Truth.TRUE)
                .findFirst()
                .map(entry -> entry.describe() + " would grant, but the first rule that matches governs")
                .or(() -> ruleThatIsOff(governing.rule().number(), invocation));
    }

    private Optional<String> ruleThatIsOff(int before, WebInvocation request) {
        if (listed.size() == rules.size()) {
            return Optional.empty();
        }
        int method = HttpMethods.bit(request.getMethod());
        return listed.stream()
                .filter(rule -> rule.draft().off() != null && rule.number() < before && (rule.methods() & method) != 0)
                .filter(rule -> rule.patterns().stream().anyMatch(pattern -> pattern.matches(request.getPath())))
                .findFirst()
                .map(rule -> "rule " + rule.number() + " (" + rule.draft().place() + ") matches, but is off: "
                        + rule.draft().off());
    }

    private final class Unmatched extends NoRule implements RuleListMember {
        @Override
        public Optional<String> version() {
            return RuleSet.this.version();
        }

        @Override
        public Optional<String> nearMiss(Invocation invocation) {
            WebInvocation request = (WebInvocation) invocation;
            String path = request.getPath();
            String toggled = path.endsWith("/") ? path.substring(0, path.length() - 1) : path + "/";
            Stream<String> otherMethod = OverlapSearch.matching(RuleSet.this, path, HttpMethods.ALL)
                    .filter(entry -> entry.rule().draft().shorthand() == null)
                    .map(entry -> entry.describe() + " matches this path, but only for "
                            + String.join(", ", entry.rule().methodNames()));
            Stream<String> otherSlash = toggled.isEmpty()
                    ? Stream.empty()
                    : OverlapSearch.matching(RuleSet.this, toggled, HttpMethods.bit(request.getMethod()))
                            .map(entry -> entry.describe() + " matches but for the trailing slash");
            return ruleThatIsOff(Integer.MAX_VALUE, request)
                    .or(() -> Stream.concat(otherMethod, otherSlash).findFirst());
        }
    }
}
