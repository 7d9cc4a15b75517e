package dev.authz.boot.security.internal.move;

import dev.authz.boot.bridge.internal.Bridge;
import dev.authz.boot.security.internal.ChainRules;
import dev.authz.boot.security.internal.Chains;
import dev.authz.boot.security.internal.MatchedRequests;
import dev.authz.boot.security.internal.MatcherAnalysis;
import dev.authz.boot.security.internal.Tokens;
import dev.authz.core.analysis.InvalidConfigurationException;
import dev.authz.core.text.internal.Text;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.util.function.SingletonSupplier;

/** Flattens Spring Security's chains into one list of rules, of which the first that matches governs. */
record ChainReader(ListableBeanFactory beans, MatcherAnalysis matchers, AccessCheck check, Tokens tokens) {
    private static final String UNREADABLE = "this version of Spring Security cannot be read: ";

    List<ImportedRule> read() {
        List<ImportedRule> rules = new ArrayList<>();
        try {
            List<SecurityFilterChain> chains = new Chains(beans).all().toList();
            if (chains.isEmpty() && beans.containsBean(Bridge.FILTER_BEAN)) {
                throw new IllegalStateException("Its filter shows no chains");
            }
            for (int i = 0; i < chains.size(); i++) {
                rules.addAll(read(ChainRules.of(chains.get(i)), Names.ofChain(beans, chains.get(i), i + 1)));
            }
            rules.add(implied("no chain", "what no chain matches", MatchedRequests.ALL, true));
        } catch (RuntimeException | LinkageError e) {
            rules.add(new ImportedRule(
                    "Spring Security",
                    "its remaining chains",
                    "anyRequest()",
                    ImportedRule.Kind.WRITTEN,
                    MatchedRequests.ALL,
                    null,
                    UNREADABLE + Text.failure(e)));
        }
        return rules;
    }

    private List<ImportedRule> read(ChainRules chain, String name) {
        MatchedRequests scope = matchers.read(chain.scope());
        String doubt = scope.isExact()
                ? null
                : whyInexact(scope, "its chain takes by " + Names.ofMatcher(chain.scope(), scope));
        AccessReader reader = new AccessReader(check, tokens, beans, chain);
        IdentityHashMap<Object, Supplier<AccessReader.Access>> accesses = new IdentityHashMap<>();
        Set<String> loginUrls = chain.mappings().stream()
                .flatMap(mapping -> MatcherAnalysis.loginUrlOf(mapping.matcher()).stream())
                .collect(Collectors.toSet());
        Set<String> loginPaths = new HashSet<>();
        List<ImportedRule> rules = new ArrayList<>();
        int written = 0;
        for (ChainRules.Mapping mapping : chain.mappings()) {
            Optional<String> url = MatcherAnalysis.loginUrlOf(mapping.matcher());
            // A page that is open without a query is taken to be open with any.
            Optional<String> page =
                    url.map(text -> text.replaceFirst("\\?.*", "")).filter(loginUrls::contains);
            if (page.isEmpty() || loginPaths.add(page.get())) {
                MatchedRequests own =
                        page.map(MatcherAnalysis::pathOf).orElseGet(() -> matchers.read(mapping.matcher()));
                ImportedRule rule = new ImportedRule(
                        name,
                        name + (url.isPresent() ? ", login or logout" : ", matcher " + ++written),
                        Names.ofMatcher(mapping.matcher(), own),
                        url.isPresent() ? ImportedRule.Kind.LOGIN : ImportedRule.Kind.WRITTEN,
                        scope.and(own),
                        null,
                        null);
                rules.add(completed(
                        rule,
                        own,
                        own.isExact() ? doubt : whyInexact(own, "it matches"),
                        accesses.computeIfAbsent(
                                mapping.decider(), decider -> SingletonSupplier.of(() -> reader.translate(decider)))));
            }
        }
        ImportedRule rest = implied(
                name,
                chain.mappings().isEmpty() ? Names.ofMatcher(chain.scope(), scope) : "what no matcher of it takes",
                scope,
                chain.grantsRest());
        rules.add(completed(rest, MatchedRequests.ALL, doubt, () -> Objects.requireNonNull(rest.access())));
        return rules;
    }

    private static String whyInexact(MatchedRequests matched, String which) {
        return matched.traits().contains(MatchedRequests.Trait.ENDPOINTS) && matched.fit() == MatchedRequests.Fit.PARTLY
                ? "the application's port serves the same paths as the management port, and only the key actuator in authz.rules can tell the two apart"
                : "patterns cannot express which requests " + which;
    }

    private static ImportedRule implied(String chain, String matcher, MatchedRequests matched, boolean grants) {
        return new ImportedRule(
                chain,
                chain,
                matcher,
                ImportedRule.Kind.IMPLIED,
                matched,
                new AccessReader.Access(grants ? "permitAll" : "denyAll", true),
                null);
    }

    /** Adds what the rule requires, or why that cannot be said. */
    private ImportedRule completed(
            ImportedRule rule, MatchedRequests own, @Nullable String doubt, Supplier<AccessReader.Access> reading) {
        MatchedRequests matched = rule.matched();
        AccessReader.Access access = null;
        String problem;
        try {
            AccessReader.Access read = reading.get();
            // Only a mapping's own matcher binds variables, and they must outlive its joining with the chain's.
            for (MatchedRequests each : List.of(own, matched)) {
                if (!each.pairs().isEmpty()) {
                    check.compile(
                            read.text(),
                            each.pairs().stream()
                                    .map(pair -> pair.pattern().text())
                                    .toList());
                }
            }
            access = read;
            problem = matched.isExact()
                    ? null
                    : Objects.requireNonNullElse(doubt, "no pattern says what it shares with its chain's matcher")
                            + "; it needs " + read.text();
        } catch (AccessReader.Untranslatable e) {
            problem = e.getMessage();
        } catch (InvalidConfigurationException e) {
            problem = "a rule cannot have " + e.getFindings().get(0).text() + ". "
                    + e.getFindings().get(0).message();
        } catch (RuntimeException | LinkageError e) {
            problem = UNREADABLE + Text.failure(e);
        }
        ImportedRule done =
                new ImportedRule(rule.chain(), rule.place(), rule.matcher(), rule.kind(), matched, access, problem);
        return matched.traits().contains(MatchedRequests.Trait.FORWARDS) && !done.permitsAll()
                ? new ImportedRule(
                        rule.chain(),
                        rule.place(),
                        rule.matcher(),
                        rule.kind(),
                        MatchedRequests.UNKNOWN,
                        access,
                        "it restricts forwards or includes, which a rule cannot tell from other requests")
                : done;
    }
}
