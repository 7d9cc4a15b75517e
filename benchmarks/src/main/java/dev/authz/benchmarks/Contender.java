package dev.authz.benchmarks;

/** One library's whole decision, from the raw request URI. */
@FunctionalInterface
interface Contender {
    boolean grants(Workload.Call call) throws Exception;

    /** Sets a library up, and refuses to go on unless it gives the answer that every other must give too. */
    static Contender checked(String name, Workload workload) throws Exception {
        Contender contender = switch (name) {
            case "authz", Jmh.EARLIER -> Authz.contender(workload.rules());
            case "dsl" -> SpringSecurityPeers.managers(workload.rules(), false);
            case "spel" -> SpringSecurityPeers.managers(workload.rules(), true);
            case "voters" -> SpringSecurityPeers.voters(workload.rules());
            case "shiro" -> OtherPeers.shiro(workload.rules());
            case "casbin" -> OtherPeers.casbin(workload.rules());
            default -> throw new IllegalArgumentException("There is no contender " + name);
        };
        for (Workload.Call call : workload.calls()) {
            if (contender.grants(call) != call.granted()) {
                throw new IllegalStateException(name + " gives the wrong answer to " + call);
            }
        }
        return contender;
    }
}
