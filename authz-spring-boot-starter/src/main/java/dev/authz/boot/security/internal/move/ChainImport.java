package dev.authz.boot.security.internal.move;

import dev.authz.boot.bridge.internal.ImportedRules;
import dev.authz.boot.policy.internal.PolicyFactory;
import dev.authz.boot.route.internal.MvcRoutes;
import dev.authz.boot.security.internal.ChainRules;
import dev.authz.boot.security.internal.Chains;
import dev.authz.boot.security.internal.Deciders;
import dev.authz.boot.security.internal.MatchedRequests;
import dev.authz.boot.security.internal.MatcherAnalysis;
import dev.authz.boot.security.internal.Tokens;
import dev.authz.core.analysis.Finding;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.identity.Authentication;
import dev.authz.core.rule.internal.RuleDraft;
import dev.authz.core.rule.internal.RuleEntry;
import dev.authz.core.rule.internal.RuleSet;
import dev.authz.core.web.WebInvocation;
import jakarta.servlet.http.HttpServletRequest;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.context.annotation.Import;
import org.springframework.security.web.util.matcher.RequestMatcher;
import org.springframework.util.function.SingletonSupplier;

/** Spring Security's URL rules in our terms, read when they are first needed. */
final class ChainImport implements ImportedRules {
    private final ListableBeanFactory beans;
    private final Tokens tokens;
    private final Supplier<List<ImportedRule>> imported;
    private final Supplier<Import> document;

    ChainImport(
            ListableBeanFactory beans, PolicyFactory rules, Engine engine, MatcherAnalysis matchers, Tokens tokens) {
        this.beans = beans;
        this.tokens = tokens;
        this.imported = SingletonSupplier.of(() -> withoutIdle(
                new ChainReader(beans, matchers, new AccessCheck(rules, routes(), engine, tokens)).read(),
                rules,
                engine));
        this.document = SingletonSupplier.of(() -> new ImportDocument(rules, routes(), engine, imported.get()).write());
    }

    private MvcRoutes routes() {
        return beans.getBean(MvcRoutes.class);
    }

    /** Drops the implied rules that no request reaches, since nobody wrote them. */
    private static List<ImportedRule> withoutIdle(List<ImportedRule> all, PolicyFactory rules, Engine engine) {
        List<ImportedRule> placed =
                all.stream().filter(rule -> !rule.matched().isEmpty()).toList();
        List<RuleDraft> shapes = placed.stream()
                .map(rule -> rule.with(rule.matched(), AccessReader.Access.constant(false), null)
                        .observed())
                .toList();
        RuleSet listed = rules.alone(engine, shapes, engine.environment().beans(), new Faults())
                .rules();
        Set<ImportedRule> reached = new HashSet<>();
        for (RuleEntry entry : listed.entries()) {
            int index = entry.rule().number() - 1;
            if (placed.get(index).kind() == ImportedRule.Kind.IMPLIED
                    && !isBehindAnyRequest(placed, index)
                    && ImportDocument.firstToMatch(listed, entry).anyMatch(entry::equals)) {
                reached.add(placed.get(index));
            }
        }
        return all.stream()
                .filter(rule -> rule.kind() != ImportedRule.Kind.IMPLIED || reached.contains(rule))
                .toList();
    }

    /** What follows anyRequest() is idle even where it is not known what the chain takes. */
    private static boolean isBehindAnyRequest(List<ImportedRule> placed, int index) {
        return index > 0
                && placed.get(index - 1).chain().equals(placed.get(index).chain())
                && placed.get(index - 1).matcher().equals("anyRequest()");
    }

    @Override
    public List<RuleDraft> drafts() {
        return imported.get().stream()
                .filter(rule -> !rule.matched().isEmpty())
                .map(ImportedRule::observed)
                .toList();
    }

    @Override
    public List<Finding> amend(List<Finding> findings) {
        List<Finding> amended = new ArrayList<>(findings);
        // Our rules cover more than these: HEAD along with GET, and a login page with any query.
        for (ImportedRule rule : imported.get()) {
            if (rule.matched().pairs().stream().anyMatch(pair -> "HEAD".equals(pair.method()))) {
                amended.removeIf(finding -> finding.place().equals(rule.place()));
            }
            if (rule.kind() == ImportedRule.Kind.LOGIN) {
                amended.removeIf(finding -> finding.message().contains("(" + rule.place() + ")"));
            }
        }
        String message =
                "Never reached: it matches no request that its chain takes. Check its leading slash and the chain's securityMatcher, or move it to the chain that takes its requests.";
        for (ImportedRule rule : imported.get()) {
            MatchedRequests matched = rule.matched();
            if (rule.kind() == ImportedRule.Kind.WRITTEN
                    && matched.isEmpty()
                    && matched.traits().isEmpty()) {
                amended.add(new Finding(Finding.Severity.WARNING, rule.place(), "matcher: " + rule.matcher(), message));
            }
        }
        return List.copyOf(amended);
    }

    @Override
    public Import document() {
        return document.get();
    }

    @Override
    public List<String> differences() {
        return DeliberateDifferences.of(imported.get(), routes().ignoresTrailingSlash());
    }

    @Override
    public List<String> openPaths() {
        return imported.get().stream()
                .filter(rule -> rule.permitsAll() && rule.matched().isExact())
                .flatMap(rule -> rule.matched().patterns().stream())
                .toList();
    }

    @Override
    public boolean grants(WebInvocation invocation) {
        HttpServletRequest request = (HttpServletRequest) Objects.requireNonNull(invocation.getRequest());
        ChainRules chain = new Chains(beans)
                .all()
                .filter(each -> each.matches(request))
                .findFirst()
                .map(ChainRules::of)
                .orElse(null);
        if (chain == null) {
            return true;
        }
        Authentication caller =
                invocation.getCaller().isAnonymous() ? AccessCheck.anonymousIn(chain) : invocation.getCaller();
        for (ChainRules.Mapping mapping : chain.mappings()) {
            RequestMatcher.MatchResult match = mapping.matcher().matcher(request);
            if (match.isMatch()) {
                var token = caller.isAnonymous() && chain.anonymous().isEmpty() ? null : tokens.tokenOf(caller);
                return Deciders.grants(mapping.decider(), token, request, match.getVariables());
            }
        }
        return chain.grantsRest();
    }
}
