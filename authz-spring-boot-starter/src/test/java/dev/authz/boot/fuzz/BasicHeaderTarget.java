package dev.authz.boot.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.login.internal.BasicCredentials;
import java.util.Base64;
import java.util.List;
import java.util.Optional;

/** Any header yields credentials or nothing, and well-formed credentials come back as they were sent. */
public final class BasicHeaderTarget {
    static final List<String> SEEDS = List.of("Basic dXNlcjpwdw==", "basic  Og ", "Bearer x", "李四:p:w");

    private BasicHeaderTarget() {}

    public static void fuzzerTestOneInput(byte[] input) {
        String latin1 = new String(input, ISO_8859_1);
        BasicCredentials.parse(latin1)
                .ifPresent(parsed -> assertThat(parsed.name()).doesNotContain(":"));

        Optional<BasicCredentials> sent =
                BasicCredentials.parse("Basic " + Base64.getEncoder().encodeToString(input));
        assertThat(sent.isPresent()).isEqualTo(latin1.contains(":"));
        sent.ifPresent(
                parsed -> assertThat(parsed.name() + ":" + parsed.password()).isIn(new String(input, UTF_8), latin1));
    }
}
