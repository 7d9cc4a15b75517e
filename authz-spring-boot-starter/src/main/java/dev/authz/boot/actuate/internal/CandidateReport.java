package dev.authz.boot.actuate.internal;

import dev.authz.boot.source.internal.Candidate;
import dev.authz.boot.source.internal.CandidateTraffic;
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
        CandidateTraffic.Counts counts = pairing == null
                ? new CandidateTraffic.Counts()
                : pairing.traffic().counts();
        return Json.object(
                "candidate", candidate.name().orElse(null),
                "version",
                        pairing == null
                                ? null
                                : pairing.candidate().rules().version().orElse(null),
                "fault", candidate.fault().orElse(null),
                "verdict", comparison.verdict().toString(),
                "changes",
                        comparison.changes().stream()
                                .map(CandidateReport::change)
                                .toList(),
                "doubts", comparison.doubts(),
                "traffic",
                        Json.object(
                                "compared", counts.get(CandidateTraffic.Count.COMPARED),
                                "wouldGrant", counts.get(CandidateTraffic.Count.WOULD_GRANT),
                                "wouldDeny", counts.get(CandidateTraffic.Count.WOULD_DENY),
                                "undecided", counts.get(CandidateTraffic.Count.UNDECIDED),
                                "pairs",
                                        pairing == null
                                                ? List.of()
                                                : pairing.traffic().seen().stream()
                                                        .map(CandidateReport::pair)
                                                        .toList()));
    }

    private static Map<String, Object> change(Comparison.Change change) {
        Authentication caller = change.caller();
        return Json.object(
                "gain",
                change.gain(),
                "method",
                change.method(),
                "path",
                change.path(),
                "signedIn",
                caller.isAuthenticated(),
                "remembered",
                caller.isRememberMe(),
                "authorities",
                caller.isAnonymous() ? List.of() : List.copyOf(caller.getAuthorities()),
                "ip",
                change.address(),
                "before",
                change.before().toString(),
                "after",
                change.after().toString(),
                "ruleBefore",
                change.ruleBefore(),
                "ruleAfter",
                change.ruleAfter());
    }

    private static Map<String, Object> pair(CandidateTraffic.Disagreement seen) {
        return Json.object(
                "gain",
                seen.pair().gain(),
                "ruleBefore",
                seen.pair().ruleBefore(),
                "ruleAfter",
                seen.pair().ruleAfter(),
                "count",
                seen.count(),
                "samples",
                seen.samples().stream()
                        .map(sample -> Json.object(
                                "method",
                                sample.method(),
                                "path",
                                sample.path(),
                                "signedIn",
                                sample.signedIn(),
                                "authorities",
                                sample.signedIn() ? sample.authorities() : List.of()))
                        .toList());
    }
}
