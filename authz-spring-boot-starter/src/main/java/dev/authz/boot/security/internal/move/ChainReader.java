package dev.authz.boot.security.internal.move;

import dev.authz.boot.bridge.internal.Bridge;
import dev.authz.boot.security.internal.ChainRules;
import dev.authz.boot.security.internal.Chains;
import dev.authz.boot.security.internal.MatchedRequests;
import dev.authz.boot.security.internal.MatcherAnalysis;
import dev.authz.boot.security.internal.MethodAndPattern;
import dev.authz.boot.security.internal.move.AccessReader.Access;
import dev.authz.boot.security.internal.move.ImportedRule.Kind;
import dev.authz.boot.unpublished.internal.Descriptions;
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
import org.springframework.security.web.util.matcher.AnyRequestMatcher;
import org.springframework.security.web.util.matcher.RequestMatcher;

/** Flattens Spring Security's chains into one list of rules, of which the first that matches governs. */
record ChainReader(ListableBeanFactory beans, MatcherAnalysis matchers, AccessCheck check) {
    private static final String UNREADABLE = "this version of Spring Security cannot be read: ";

    List<ImportedRule> read() {
        List<ImportedRule> rules = new ArrayList<>();
        try {
            List<SecurityFilterChain> chains = new Chains(beans).all().toList();
            if (chains.isEmpty() && beans.containsBean(Bridge.FILTER_BEAN)) {
                throw new IllegalStateException("Its filter shows no chains");
            }
            for (int i = 0; i < chains.size(); i++) {
                rules.addAll(read(ChainRules.of(chains.get(i)), nameOf(chains.get(i), i + 1)));
            }
            rules.add(ImportedRule.implied("no chain", "what no chain matches", MatchedRequests.ALL, true));
        } catch (RuntimeException | LinkageError e) {
            String place = "its remaining chains";
            String problem = UNREADABLE + Text.failure(e);
            rules.add(new ImportedRule(
                    "Spring Security", place, "anyRequest()", Kind.WRITTEN, MatchedRequests.ALL, null, problem));
        }
        return rules;
    }

    private List<ImportedRule> read(ChainRules chain, String name) {
        MatchedRequests scope = matchers.read(chain.scope());
        String doubt = scope.isExact() ? null : whyInexact(scope, "its chain takes by " + nameOf(chain.scope(), scope));
        AccessReader reader = new AccessReader(check, beans, chain);
        IdentityHashMap<Object, Access> accesses = new IdentityHashMap<>();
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
            if (page.isPresent() && !loginPaths.add(page.get())) {
                continue;
            }
            MatchedRequests own = page.map(MatcherAnalysis::pathOf).orElseGet(() -> matchers.read(mapping.matcher()));
            String place = name + (url.isPresent() ? ", login or logout" : ", matcher " + ++written);
            String matcher = nameOf(mapping.matcher(), own);
            Kind kind = url.isPresent() ? Kind.LOGIN : Kind.WRITTEN;
            ImportedRule rule = new ImportedRule(name, place, matcher, kind, scope.and(own), null, null);
            Supplier<Access> reading = () -> accesses.computeIfAbsent(mapping.decider(), reader::translate);
            rules.add(completed(rule, own, own.isExact() ? doubt : whyInexact(own, "it matches"), reading));
        }
        String rest = chain.mappings().isEmpty() ? nameOf(chain.scope(), scope) : "what no matcher of it takes";
        ImportedRule implied = ImportedRule.implied(name, rest, scope, chain.grantsRest());
        rules.add(completed(implied, MatchedRequests.ALL, doubt, () -> Access.constant(chain.grantsRest())));
        return rules;
    }

    private static String whyInexact(MatchedRequests matched, String which) {
        return matched.has(MatchedRequests.Trait.ENDPOINTS) && matched.fit() == MatchedRequests.Fit.PARTLY
                ? "the application's port serves the same paths as the management port, and only the key actuator in authz.rules can tell the two apart"
                : "patterns cannot express which requests " + which;
    }

    /** Adds what the rule requires, or why that cannot be said. */
    private ImportedRule completed(
            ImportedRule rule, MatchedRequests own, @Nullable String doubt, Supplier<Access> reading) {
        MatchedRequests matched = rule.matched();
        Access access = null;
        String problem;
        try {
            Access read = reading.get();
            // Only a mapping's own matcher binds variables, and they must outlive its joining with the chain's.
            for (MatchedRequests each : List.of(own, matched)) {
                if (!each.isEmpty()) {
                    check.compile(read.text(), each.patterns());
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
        ImportedRule done = rule.with(matched, access, problem);
        if (matched.has(MatchedRequests.Trait.FORWARDS) && !done.permitsAll()) {
            String why = "it restricts forwards or includes, which a rule cannot tell from other requests";
            return rule.with(MatchedRequests.UNKNOWN, access, why);
        }
        return done;
    }

    private String nameOf(SecurityFilterChain chain, int number) {
        return beans.getBeansOfType(SecurityFilterChain.class, false, false).entrySet().stream()
                .filter(bean -> bean.getValue().equals(chain))
                .map(bean -> "chain " + bean.getKey())
                .findFirst()
                .orElse(chain.getFilters().isEmpty() ? "ignoring()" : "chain " + number);
    }

    private static String nameOf(RequestMatcher matcher, MatchedRequests matched) {
        if (matcher instanceof AnyRequestMatcher) {
            return "anyRequest()";
        }
        boolean ofBoot = matcher.getClass().getName().startsWith("org.springframework.boot.");
        String pairs = matched.pairs().stream().map(MethodAndPattern::toString).collect(Collectors.joining(", "));
        if (matched.isExact() && !ofBoot && !pairs.isEmpty()) {
            return pairs;
        }
        return ofBoot && matched.has(MatchedRequests.Trait.ENDPOINTS)
                ? matcher.toString()
                : Descriptions.nameOf(matcher);
    }
}
