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
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One immutable version of the rules, indexed. */
public final class RuleSet implements Function<WebInvocation, Requirement> {
    private final Engine engine;
    private final List<CompiledRule> rules;
    private final @Nullable String version;
    private final RuleEntry[] entries;
    private final RuleIndex index;
    private final Fingerprints fingerprints;
    private final Requirement unmatched = new Unmatched();

    public RuleSet(Engine engine, List<CompiledRule> rules, @Nullable String version) {
        this.engine = engine;
        this.rules = List.copyOf(rules);
        this.version = version;
        List<RuleEntry> all = new ArrayList<>();
        for (CompiledRule rule : rules) {
            for (int i = 0; i < rule.patterns().size(); i++) {
                all.add(new RuleEntry(this, all.size(), rule, i));
            }
        }
        this.entries = all.toArray(RuleEntry[]::new);
        this.index = new RuleIndex(all);
        this.fingerprints = new Fingerprints(all);
    }

    @Override
    public Requirement apply(WebInvocation request) {
        return find(request.getMethod(), request.getPath());
    }

    /** The entry that governs a request, or a {@link NoRule}. */
    public Requirement find(String method, String path) {
        int position = index.first(HttpMethods.bit(method), path);
        return position == RuleIndex.NONE ? unmatched : entries[position];
    }

    /**
     * In order, the entries that may match a path that the pattern matches, for any of these methods. It may return too
     * many. It leaves out an entry only where an earlier one has the same pattern and all its methods.
     */
    public List<RuleEntry> candidates(List<Segment> pattern, int methods, IntConsumer work) {
        return OverlapSearch.find(index.root, pattern, methods, work).stream()
                .map(position -> entries[position])
                .toList();
    }

    /** What governs a request that no rule matches. */
    public Requirement unmatched() {
        return unmatched;
    }

    public Fingerprints fingerprints() {
        return fingerprints;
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
                .filter(entry -> entry.rule().number() > governing.rule().number())
                .filter(entry -> engine.foresee(entry, invocation.getCaller()) == Truth.TRUE)
                .findFirst()
                .map(entry -> entry.describe() + " would grant, but the first rule that matches governs");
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
                    .map(entry -> entry.describe() + " matches this path, but only for "
                            + String.join(", ", entry.rule().methodNames()));
            Stream<String> otherSlash = toggled.isEmpty()
                    ? Stream.empty()
                    : OverlapSearch.matching(RuleSet.this, toggled, HttpMethods.bit(request.getMethod()))
                            .map(entry -> entry.describe() + " matches but for the trailing slash");
            return Stream.concat(otherMethod, otherSlash).findFirst();
        }
    }
}
