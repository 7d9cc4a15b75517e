package dev.authz.boot.policy.internal;

import dev.authz.boot.engine.internal.StartupStep;
import dev.authz.core.analysis.Finding;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.compare.Comparison;
import dev.authz.core.compare.internal.Comparer;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.policy.internal.Policy;
import dev.authz.core.text.internal.Text;
import dev.authz.core.vote.Decision;
import dev.authz.core.web.WebInvocation;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** Holds the present version of the policy, and has the {@link PolicyMode} decide by it. */
public final class PolicyInForce implements StartupStep {
    private static final Log log = LogFactory.getLog(PolicyInForce.class);
    private static final String NOT_LOADED = "The rules are not loaded yet";

    private final PolicyMode mode;
    private final ApplicationReview review;
    private volatile @Nullable ReviewedPolicy inForce;

    public PolicyInForce(PolicyMode mode, ApplicationReview review) {
        this.mode = mode;
        this.review = review;
    }

    public PolicyMode mode() {
        return mode;
    }

    @Override
    public void check(Faults faults) {
        if (!mode.awaitsSources()) {
            swap(mode.load(faults));
        }
    }

    @Override
    public void passed() {
        report(List.of());
        mode.started();
    }

    public Comparison compare(Policy before, Policy after) {
        Comparison found = Comparer.compare(before, after, review.bridge().anonymousAuthorities());
        List<String> doubts = new ArrayList<>(found.doubts());
        doubts.addAll(mode.comparisonDoubts());
        return new Comparison(found.verdict(), found.changes(), List.copyOf(doubts));
    }

    /** Puts a policy in force. A decision reads the field once, so it sees one version and takes no lock. */
    public void swap(ReviewedPolicy next) {
        inForce = next;
    }

    /** Logs a summary of the policy in force, and those of its findings that are not known already. */
    public void report(List<Finding> known) {
        review.report(reviewed(), known);
    }

    public boolean isLoaded() {
        return inForce != null;
    }

    public ReviewedPolicy reviewed() {
        return Objects.requireNonNull(inForce, NOT_LOADED);
    }

    public Policy current() {
        return reviewed().policy();
    }

    public Decision decide(WebInvocation request) {
        ReviewedPolicy present = inForce;
        if (present == null) {
            log.warn("Denying " + Text.clipped(request.describe()) + ". " + NOT_LOADED);
            return Engine.withoutRule(false, request, NOT_LOADED);
        }
        return mode.decide(present.policy(), request);
    }
}
