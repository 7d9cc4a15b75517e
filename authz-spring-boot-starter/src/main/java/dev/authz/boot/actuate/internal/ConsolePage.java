package dev.authz.boot.actuate.internal;

import dev.authz.core.text.internal.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.Resource;

/** Joins the console's files into one page that loads nothing but the endpoint's own data. */
final class ConsolePage {
    private ConsolePage() {}

    static Resource render() {
        String script = read("console.js");
        byte[] hash = Text.sha256(script.getBytes(StandardCharsets.UTF_8));
        String page = read("console.html")
                .replace("@HASH@", Base64.getEncoder().encodeToString(hash))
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
}
