package dev.authz.boot.servlet.internal.reply;

import dev.authz.boot.engine.internal.Messages;
import dev.authz.core.intercept.AccessDeniedException;
import dev.authz.core.text.internal.Text;
import dev.authz.core.vote.Decision;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.http.HttpStatus;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.servlet.LocaleResolver;

/** Writes refusals: RFC 9457 problem details, or a page for a browser. */
public final class Replies {
    private final Messages messages;
    private final Supplier<Optional<LocaleResolver>> localeResolver;
    private final boolean explain;

    public Replies(Messages messages, ApplicationContext context, boolean explain) {
        this.messages = messages;
        this.localeResolver = SingletonSupplier.of(() -> Optional.ofNullable(
                context.getBeanProvider(LocaleResolver.class).getIfUnique()));
        this.explain = explain;
    }

    /** An include cannot set a status, so its refusal must travel up to the dispatch that can. */
    public static boolean canAnswer(HttpServletRequest request, HttpServletResponse response) {
        return !response.isCommitted() && request.getDispatcherType() != DispatcherType.INCLUDE;
    }

    public void unauthorized(HttpServletRequest request, HttpServletResponse response, AccessDeniedException denial)
            throws IOException {
        deny(request, response, HttpStatus.UNAUTHORIZED, denial);
    }

    public void forbidden(HttpServletRequest request, HttpServletResponse response, AccessDeniedException denial)
            throws IOException {
        deny(request, response, HttpStatus.FORBIDDEN, denial);
    }

    private void deny(
            HttpServletRequest request, HttpServletResponse response, HttpStatus status, AccessDeniedException denial)
            throws IOException {
        String detail = message(request, status == HttpStatus.UNAUTHORIZED ? "authz.sign-in-required" : "authz.denied");
        if (explain) {
            String explanation = denial.getDecision().map(Decision::explain).orElse(denial.getMessage());
            write(request, response, status, detail, explanation);
        } else if (wantsPage(request) && request.getDispatcherType() != DispatcherType.ERROR) {
            response.sendError(status.value(), detail);
        } else {
            write(request, response, status, detail, null);
        }
    }

    /** A refusal whose cause the client must see, which an application's error page would hide. */
    public void refuse(
            HttpServletRequest request,
            HttpServletResponse response,
            HttpStatus status,
            String code,
            Object... arguments)
            throws IOException {
        write(request, response, status, message(request, code, arguments), null);
    }

    public String message(HttpServletRequest request, String code, Object... arguments) {
        return messages.get(code, localeOf(request), arguments);
    }

    private Locale localeOf(HttpServletRequest request) {
        try {
            return localeResolver
                    .get()
                    .map(resolver -> resolver.resolveLocale(request))
                    .orElseGet(request::getLocale);
        } catch (RuntimeException unreadableCookie) {
            return request.getLocale();
        }
    }

    public static boolean wantsPage(HttpServletRequest request) {
        String accept = request.getHeader("Accept");
        return accept != null
                && accept.contains("text/html")
                && !"XMLHttpRequest".equals(request.getHeader("X-Requested-With"));
    }

    private void write(
            HttpServletRequest request,
            HttpServletResponse response,
            HttpStatus status,
            String detail,
            @Nullable String explanation)
            throws IOException {
        response.setStatus(status.value());
        if (wantsPage(request)) {
            String more = explanation == null ? "" : "<pre>" + HtmlPage.escape(explanation) + "</pre>";
            String title = status.value() + " " + status.getReasonPhrase();
            page(request, response, title, "<p>" + HtmlPage.escape(detail) + "</p>" + more);
        } else {
            String more = explanation == null ? "" : ",\"explanation\":" + json(explanation);
            String problem = "{\"type\":\"about:blank\",\"title\":" + json(status.getReasonPhrase()) + ",\"status\":"
                    + status.value() + ",\"detail\":" + json(detail) + more + "}";
            send(response, "application/problem+json", problem);
        }
    }

    /** Sends one of our own small pages, around a body that is already escaped. */
    public void page(HttpServletRequest request, HttpServletResponse response, String title, String body)
            throws IOException {
        response.setHeader(
                "Content-Security-Policy",
                "default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'");
        send(response, "text/html;charset=UTF-8", HtmlPage.render(message(request, "authz.language"), title, body));
    }

    private static void send(HttpServletResponse response, String type, String body) throws IOException {
        response.resetBuffer();
        response.setContentType(type);
        response.setHeader("Cache-Control", "no-store");
        response.setHeader("X-Content-Type-Options", "nosniff");
        byte[] bytes = body.getBytes(StandardCharsets.UTF_8);
        try {
            ServletOutputStream out = response.getOutputStream();
            response.setContentLength(bytes.length);
            out.write(bytes);
        } catch (IllegalStateException writerInUse) {
            response.setContentLength(body.getBytes(response.getCharacterEncoding()).length);
            response.getWriter().write(body);
        }
    }

    /** Written here, since Boot 3 and 4 ship JSON libraries with different packages. */
    private static String json(String text) {
        StringBuilder quoted = new StringBuilder("\"");
        text.chars().forEach(c -> {
            if (c == '"' || c == '\\' || c == '\n') {
                quoted.append('\\').append(c == '\n' ? 'n' : (char) c);
            } else if (c == '<' || Text.isInvisible(c)) {
                quoted.append(String.format("\\u%04x", c));
            } else {
                quoted.append((char) c);
            }
        });
        return quoted.append('"').toString();
    }
}
