package dev.authz.benchmarks;

import dev.authz.core.Authorizer;
import dev.authz.core.identity.Authentication;
import dev.authz.core.vote.Decision;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One decision. Threads share the rules, and each walks the requests by itself. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH fills the fields.
public class DecisionBenchmark {
    @Param("authz")
    public String contender;

    @Param("3")
    public String workload;

    private Contender decider;
    private Workload.Call[] calls;
    private Authorizer authorizer;
    private Authentication[] callers;

    /** A thread's place among the requests. */
    @State(Scope.Thread)
    public static class Cursor {
        int next;
    }

    @Setup
    public void setUp() throws Exception {
        Workload load = Workload.named(workload);
        decider = Contender.checked(contender, load);
        calls = load.calls().toArray(Workload.Call[]::new);
        authorizer = Authz.load(load.rules());
        callers = Authz.callers();
    }

    @Benchmark
    public boolean decide(Cursor cursor) throws Exception {
        return decider.grants(calls[cursor.next++ & (Workload.CALLS - 1)]);
    }

    /** Hands the whole Decision out, so that the compiler cannot optimise its allocation away. */
    @Benchmark
    public Decision keepDecision(Cursor cursor) {
        Workload.Call call = calls[cursor.next++ & (Workload.CALLS - 1)];
        return authorizer.decide(call.method(), call.uri(), callers[call.caller()]);
    }

    /** Work that shares and allocates nothing, which shows how well this machine can scale at all. */
    @Benchmark
    public int control(Cursor cursor) {
        String uri = calls[cursor.next++ & (Workload.CALLS - 1)].uri();
        int hash = 0;
        for (int i = 0; i < uri.length(); i++) {
            hash = 31 * hash + uri.charAt(i);
        }
        return hash;
    }
}
