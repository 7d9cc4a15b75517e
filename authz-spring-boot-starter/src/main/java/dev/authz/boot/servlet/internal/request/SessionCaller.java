package dev.authz.boot.servlet.internal.request;

import dev.authz.core.identity.Authentication;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The signed-in caller in the HTTP session. This is stored data, so it is one string that needs no class to read:
 * {@code 1 name authority authority}, with each word form-encoded in UTF-8 and the first the format version.
 */
public final class SessionCaller {
    static final String ATTRIBUTE = "dev.authz.caller";
    private static final String FORMAT = "1";

    // Decoding hundreds of authorities would cost more than all else in a request. The whole text is the key, so
    // nothing goes stale.
    private static final AtomicReferenceArray<Map.@Nullable Entry<String, Authentication>> RECENT =
            new AtomicReferenceArray<>(256);

    private SessionCaller() {}

    /** A value in an unknown format counts as signed out. */
    public static Optional<Authentication> read(HttpServletRequest request) {
        HttpSession session = request.getSession(false);
        if (session == null
                || !(session.getAttribute(ATTRIBUTE) instanceof String stored)
                || !stored.startsWith(FORMAT + " ")) {
            return Optional.empty();
        }
        int slot = Math.floorMod(stored.hashCode(), RECENT.length());
        Map.Entry<String, Authentication> known = RECENT.get(slot);
        if (known != null && known.getKey().equals(stored)) {
            return Optional.of(known.getValue());
        }
        try {
            List<String> words = Arrays.stream(stored.split(" ", -1))
                    .map(word -> URLDecoder.decode(word, StandardCharsets.UTF_8))
                    .toList();
            Authentication caller = Authentication.of(words.get(1), words.subList(2, words.size()));
            RECENT.lazySet(slot, Map.entry(stored, caller));
            return Optional.of(caller);
        } catch (IllegalArgumentException damaged) {
            return Optional.empty();
        }
    }

    public static void write(HttpSession session, Authentication caller) {
        session.setAttribute(
                ATTRIBUTE,
                Stream.concat(Stream.of(FORMAT, caller.getName()), caller.getAuthorities().stream())
                        .map(word -> URLEncoder.encode(word, StandardCharsets.UTF_8))
                        .collect(Collectors.joining(" ")));
    }

    static void forget(HttpServletRequest request) {
        HttpSession session = request.getSession(false);
        if (session != null && session.getAttribute(ATTRIBUTE) != null) {
            session.invalidate();
        }
    }
}
