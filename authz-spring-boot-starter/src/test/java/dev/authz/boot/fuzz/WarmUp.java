package dev.authz.boot.fuzz;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Consumer;

/** Jazzer instruments a class as it loads, which would otherwise use up the time allowed and look like a hang. */
final class WarmUp {
    private WarmUp() {}

    static void with(List<String> seeds, Consumer<byte[]> target) {
        seeds.forEach(seed -> target.accept(seed.getBytes(StandardCharsets.UTF_8)));
    }
}
