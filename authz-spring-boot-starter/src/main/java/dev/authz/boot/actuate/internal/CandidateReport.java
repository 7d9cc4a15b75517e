package dev.authz.boot.actuate.internal;

import dev.authz.boot.source.internal.Candidate;
import dev.authz.boot.source.internal.CandidateTraffic;
import dev.authz.boot.source.internal.CandidateTraffic.Count;
import dev.authz.core.compare.Comparison;
import dev.authz.core.identity.Authentication;
import java.util.List;
import java.util.Map;

/** The candidate against the rules in force: who gains, who loses, and what live requests have shown. */
record CandidateReport(Candidate candidate) {
    Map<String, Object> describe() {
        Candidate.Pairing pairing = candidate.pairing();
        Comparison comparison = pairing == null
                ? new Comparison(Comparison.Verdict.UNKNOWN, List.of(), List.of())
                : pairing.comparison().get();
        CandidateTraffic traffic = pairing == null ? new CandidateTraffic(candidate.totals()) : pairing.traffic();
        String version =
                pairing == null ? null : pairing.candidate().rules().version().orElse(null);
        return Json.object(
                "candidate", candidate.name().orElse(null),
                "version", version,
                "fault", candidate.fault().orElse(null),
                "verdict", comparison.verdict().toString(),
                "changes", Json.array(comparison.changes(), CandidateReport::change),
                "doubts", comparison.doubts(),
                "traffic", traffic(traffic));
    }

    private static Map<String, Object> change(Comparison.Change change) {
        Authentication caller = change.caller();
        return Json.object(
                "gain", change.gain(),
                "method", change.method(),
                "path", change.path(),
                "signedIn", caller.isAuthenticated(),
                "remembered", caller.isRememberMe(),
                "authorities", caller.isAnonymous() ? List.of() : List.copyOf(caller.getAuthorities()),
                "ip", change.address(),
                "before", change.before().toString(),
                "after", change.after().toString(),
                "ruleBefore", change.ruleBefore(),
                "ruleAfter", change.ruleAfter());
    }

    private static Map<String, Object> traffic(CandidateTraffic traffic) {
        return Json.object(
                "compared", traffic.counts().get(Count.COMPARED),
                "wouldGrant", traffic.counts().get(Count.WOULD_GRANT),
                "wouldDeny", traffic.counts().get(Count.WOULD_DENY),
                "undecided", traffic.counts().get(Count.UNDECIDED),
                "pairs", Json.array(traffic.seen(), CandidateReport::pair));
    }

    private static Map<String, Object> pair(CandidateTraffic.Disagreement seen) {
        return Json.object(
                "gain", seen.pair().gain(),
                "ruleBefore", seen.pair().ruleBefore(),
                "ruleAfter", seen.pair().ruleAfter(),
                "count", seen.count(),
                "samples", Json.array(seen.samples(), CandidateReport::sample));
    }

    private static Map<String, Object> sample(CandidateTraffic.Sample sample) {
        return Json.object(
                "method", sample.method(),
                "path", sample.path(),
                "signedIn", sample.signedIn(),
                "authorities", sample.signedIn() ? sample.authorities() : List.of());
    }
}
