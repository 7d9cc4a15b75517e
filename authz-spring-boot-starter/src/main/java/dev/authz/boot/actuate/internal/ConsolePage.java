package dev.authz.boot.actuate.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.Resource;

/** Joins the console's files into one page that loads nothing but the endpoint's own data. */
final class ConsolePage {
    private ConsolePage() {}

    static Resource render() {
        String script = read("console.js");
        String page = read("console.html")
                .replace("@HASH@", sha256(script))
                .replace("@STYLE@", read("console.css"))
                .replace("@SCRIPT@", script);
        return new ByteArrayResource(page.getBytes(StandardCharsets.UTF_8));
    }

    private static String read(String name) {
        try {
            // A browser hashes the script after turning CRLF into LF.
            return new ClassPathResource(name, ConsolePage.class)
                    .getContentAsString(StandardCharsets.UTF_8)
                    .replace("\r\n", "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String sha256(String text) {
        try {
            return Base64.getEncoder()
                    .encodeToString(MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
