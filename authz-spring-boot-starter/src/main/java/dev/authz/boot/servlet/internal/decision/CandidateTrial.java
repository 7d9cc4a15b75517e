package dev.authz.boot.servlet.internal.decision;

import dev.authz.boot.policy.internal.PolicyMode;
import dev.authz.boot.source.internal.Candidate;
import dev.authz.boot.source.internal.CandidateTraffic;
import dev.authz.core.analysis.internal.Rehearsal;
import dev.authz.core.identity.Authentication;
import dev.authz.core.rule.internal.RuleEntry;
import dev.authz.core.text.internal.Text;
import dev.authz.core.vote.Decision;
import jakarta.servlet.http.HttpServletRequest;
import java.util.function.Supplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/** Puts each decided request to the candidate too, and counts the answer. A request counts once, however often it is forwarded. */
record CandidateTrial(Candidate candidate, PolicyMode mode) {
    private static final Log log = LogFactory.getLog(CandidateTrial.class);
    // This request attribute is absent at first, true while both policies agree, and false once they have differed.
    private static final String AGREED = CandidateTrial.class.getName();

    void observe(Decision real, HttpServletRequest request, String path, Supplier<Authentication> caller) {
        Candidate.Pairing pairing = candidate.pairing();
        Object agreed = pairing == null ? null : request.getAttribute(AGREED);
        if (pairing == null
                || Boolean.FALSE.equals(agreed)
                || !real.getRulesVersion().equals(pairing.inForce().rules().version())) {
            return;
        }
        ReadOnlyRequest untouched = new ReadOnlyRequest(request);
        // A bean may have the request injected, or live in its scope.
        RequestAttributes held = RequestContextHolder.getRequestAttributes();
        ServletRequestAttributes scope = new ServletRequestAttributes(untouched, untouched.response());
        RequestContextHolder.setRequestAttributes(scope);
        try {
            request.setAttribute(
                    AGREED, Rehearsal.of(() -> agrees(pairing, real, untouched, path, caller, agreed == null)));
            scope.requestCompleted();
        } catch (Throwable e) {
            // An Error is caught too, since a candidate must never affect the request.
            request.setAttribute(AGREED, false);
            pairing.traffic().count(CandidateTraffic.Count.UNDECIDED);
            log.debug("The candidate failed: " + Text.failure(e));
        } finally {
            RequestContextHolder.setRequestAttributes(held);
        }
    }

    private boolean agrees(
            Candidate.Pairing pairing,
            Decision real,
            ReadOnlyRequest request,
            String path,
            Supplier<Authentication> caller,
            boolean first) {
        // An equal requirement would only ask the same beans and voters again.
        ServletInvocation invocation = new ServletInvocation(request, path, caller);
        boolean same = pairing.candidate().otherReading(path) == null
                && pairing.candidate().rules().apply(invocation) instanceof RuleEntry candidateRule
                && real.getRequirement().orElse(null) instanceof RuleEntry ruleInForce
                && ruleInForce.requirementKey().equals(candidateRule.requirementKey())
                && mode.lendsAnswerOf(ruleInForce);
        Decision proposed = same ? real : pairing.candidate().decide(invocation);
        if (request.hasRefused()) {
            pairing.traffic().count(CandidateTraffic.Count.UNDECIDED);
            return false;
        }
        if (proposed.isGranted() != real.isGranted()) {
            pairing.traffic().differs(real, proposed, invocation);
        }
        if (first) {
            pairing.traffic().count(CandidateTraffic.Count.COMPARED);
        }
        return proposed.isGranted() == real.isGranted();
    }
}
