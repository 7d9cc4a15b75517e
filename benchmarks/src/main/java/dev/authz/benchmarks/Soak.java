package dev.authz.benchmarks;

import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.SecurityContextHolder;
import dev.authz.core.method.Secured;
import java.io.IOException;
import java.security.Principal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Mixed callers at full load: by Basic, by session and anonymous, on request threads and on the task executor. */
final class Soak {
    private static final int CLIENTS = 5;
    private static final int SAMPLES = 8;
    private static final Duration BETWEEN_SAMPLES = Duration.ofSeconds(15);

    /** The live heap is in bytes, at each sample. */
    record Outcome(long requests, long wrong, List<Long> heap) {}

    /** Answers with the caller as each way of asking sees it. */
    static class Names {
        @Secured({"IS_AUTHENTICATED_FULLY", "RUN_AS_PROBE"})
        String raised() {
            return SecurityContextHolder.getAuthentication().orElseThrow().toString();
        }
    }

    @RestController
    static class Echo {
        private final Names names;

        Echo(Names names) {
            this.names = names;
        }

        @GetMapping("/**")
        String now(Authentication caller, Principal principal) {
            return principal.getName() + " " + caller + " " + names.raised();
        }

        @GetMapping(path = "/**", params = "async")
        Callable<String> later(Authentication caller, Principal principal) {
            return () -> now(caller, principal);
        }
    }

    private final List<Workload.Call> calls = Workload.named(Server.RULES).calls();
    private final List<String> sessions = new ArrayList<>();
    private final LongAdder requests = new LongAdder();
    private final LongAdder wrong = new LongAdder();

    Outcome run() throws Exception {
        ExecutorService clients = Executors.newFixedThreadPool(CLIENTS);
        try (ConfigurableApplicationContext server = Server.start("authz", Names.class, Echo.class)) {
            String url = "http://127.0.0.1:" + Server.portOf(server);
            for (int caller = 0; caller < Workload.ROLES; caller++) {
                sessions.add(Client.post(url + "/login", "username=" + Workload.nameOf(caller) + "&password=pw")
                        .cookie());
            }
            long end = System.nanoTime() + BETWEEN_SAMPLES.multipliedBy(SAMPLES).toNanos();
            List<Future<Boolean>> running = IntStream.range(0, CLIENTS)
                    .mapToObj(seed -> clients.submit(() -> drive(url, new Random(seed), end)))
                    .toList();
            List<Long> heap = new ArrayList<>();
            for (int sample = 0; sample < SAMPLES; sample++) {
                Thread.sleep(BETWEEN_SAMPLES.toMillis());
                heap.add(Heap.afterCollection());
            }
            for (Future<Boolean> client : running) {
                client.get();
            }
            return new Outcome(requests.sum(), wrong.sum(), heap);
        } finally {
            clients.shutdownNow();
        }
    }

    private boolean drive(String url, Random random, long end) throws IOException {
        while (System.nanoTime() - end < 0) {
            Workload.Call call = calls.get(random.nextInt(calls.size()));
            // A path that never recurs would show any cache by URL as a growing heap.
            String tail = call.uri().matches(".*/[0-9]+") ? "/" + Long.toHexString(random.nextLong()) : "";
            String target = url + call.uri() + tail + (random.nextInt(4) == 0 ? "?async" : "");
            int way = random.nextInt(5);
            Client.Answer answer = way == 0
                    ? Client.get(target, "X-Anonymous", "yes")
                    : way % 2 == 0
                            ? Client.get(target, "Authorization", Server.basic(call.caller()))
                            : Client.get(target, "Cookie", sessions.get(call.caller()));
            String name = Workload.nameOf(call.caller());
            String held = name + " [" + Workload.authorityOf(call.caller());
            int status = way == 0 ? 401 : call.granted() ? 200 : 403;
            if (answer.status() != status
                    || (status == 200
                            && !answer.body().equals(name + " " + held + "] " + held + ", ROLE_RUN_AS_PROBE]"))) {
                wrong.increment();
            }
            requests.increment();
        }
        return true;
    }
}
