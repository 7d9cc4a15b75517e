package dev.authz.boot.servlet.internal.request;

import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.URLDecoder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.Enumeration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.util.StringUtils;
import org.springframework.web.util.WebUtils;

/**
 * A posted form whose parameters a rule can read while the handler still gets the body as it was sent. A container gives
 * either one or the other. Until a rule asks, it changes nothing. It stands inside the application's own
 * wrappers, so that those see the fields as they would the container's. Where a wrapper has taken the body before a rule asks, the
 * fields are that wrapper's to offer, and another of these stands outside it only to tell which it does not.
 */
public final class ReplayableForm extends HttpServletRequestWrapper {

    private static final int MOST_BYTES = 2 * 1024 * 1024;
    private static final int MOST_FIELDS = 10_000;

    private boolean asked;
    private @Nullable RuntimeException failure;
    private boolean outside;
    private boolean taken;
    private @Nullable BufferedBody body;
    private @Nullable BufferedReader reader;
    private Map<String, String[]> fields = Map.of();

    private ReplayableForm(HttpServletRequest request, boolean outside) {
        super(request);
        this.outside = outside;
    }

    public static HttpServletRequest around(HttpServletRequest request) {
        boolean form = request.getMethod().equals("POST")
                && StringUtils.startsWithIgnoreCase(
                        StringUtils.trimAllWhitespace(Objects.toString(request.getContentType(), "")),
                        MediaType.APPLICATION_FORM_URLENCODED_VALUE);
        ReplayableForm inner = form ? WebUtils.getNativeRequest(request, ReplayableForm.class) : null;
        return form && (inner == null || (inner.taken && !inner.asked))
                ? new ReplayableForm(request, inner != null)
                : request;
    }

    /** Takes a copy of the body, if the request is a form. Returns the names of the fields that the request does not offer as parameters even so. */
    public static Set<String> keepBodyOf(HttpServletRequest request) {
        ReplayableForm form = WebUtils.getNativeRequest(request, ReplayableForm.class);
        if (form != null && !form.asked) {
            form.asked = true;
            try {
                form.keepBody();
                // A wrapper may take the body only when it is first asked for a parameter.
                request.getParameterMap();
                form.outside |= form.taken;
            } catch (RuntimeException e) {
                form.failure = e;
            }
        }
        if (form != null && form.failure != null) {
            throw form.failure;
        }
        return form == null || !form.offered().isEmpty()
                ? Set.of()
                : form.notOfferedBy(request, form.fields).keySet();
    }

    private void keepBody() {
        byte[] bytes;
        try {
            bytes = readAhead();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        body = new BufferedBody(bytes);
        String text = new String(bytes, charset());
        if (bytes.length > MOST_BYTES || StringUtils.countOccurrencesOf(text, "&") >= MOST_FIELDS) {
            throw new IllegalStateException(
                    "The form has more than 2 MiB or 10,000 fields, which is too much for a rule to read");
        }
        // A filter that has taken the body may offer its fields already, and so does a test's mock.
        fields = notOfferedBy(getRequest(), parse(text, charset()));
    }

    private byte[] readAhead() throws IOException {
        try {
            return super.getInputStream().readNBytes(MOST_BYTES + 1);
        } catch (IllegalStateException readerInUse) {
            StringBuilder text = new StringBuilder();
            BufferedReader given = super.getReader();
            for (int c; text.length() <= MOST_BYTES && (c = given.read()) >= 0; ) {
                text.append((char) c);
            }
            return text.toString().getBytes(charset());
        }
    }

    private Map<String, String[]> offered() {
        return outside ? Map.of() : fields;
    }

    private Map<String, String[]> notOfferedBy(ServletRequest offering, Map<String, String[]> all) {
        Map<String, String[]> posted = new LinkedHashMap<>(all);
        Map<String, String[]> query = parse(
                Stream.of(getQueryString(), (String) getAttribute(RequestDispatcher.FORWARD_QUERY_STRING))
                        .filter(Objects::nonNull)
                        .distinct()
                        .collect(Collectors.joining("&")),
                StandardCharsets.UTF_8);
        posted.keySet().removeIf(name -> count(offering.getParameterValues(name)) > count(query.get(name)));
        return posted;
    }

    private static int count(String @Nullable [] values) {
        return values == null ? 0 : values.length;
    }

    /** Reads a query or a form. */
    public static Map<String, String[]> parse(@Nullable String encoded, Charset charset) {
        Map<String, String[]> parameters = new LinkedHashMap<>();
        for (String pair : StringUtils.tokenizeToStringArray(encoded, "&", false, true)) {
            String[] parts = pair.split("=", 2);
            String value = parts.length < 2 ? "" : URLDecoder.decode(parts[1], charset);
            parameters.compute(
                    URLDecoder.decode(parts[0], charset),
                    (name, values) -> StringUtils.addStringToArray(values, value));
        }
        return parameters;
    }

    private Charset charset() {
        return getCharacterEncoding() == null ? StandardCharsets.ISO_8859_1 : Charset.forName(getCharacterEncoding());
    }

    @Override
    public Map<String, String[]> getParameterMap() {
        if (offered().isEmpty()) {
            return super.getParameterMap();
        }
        Map<String, String[]> all = new LinkedHashMap<>(super.getParameterMap());
        fields.forEach((name, values) -> all.merge(name, values, StringUtils::concatenateStringArrays));
        return Collections.unmodifiableMap(all);
    }

    @Override
    public String @Nullable [] getParameterValues(String name) {
        return StringUtils.concatenateStringArrays(
                super.getParameterValues(name), offered().get(name));
    }

    @Override
    public @Nullable String getParameter(String name) {
        String first = super.getParameter(name);
        String[] posted = offered().get(name);
        return first != null || posted == null ? first : posted[0];
    }

    @Override
    public Enumeration<String> getParameterNames() {
        return offered().isEmpty()
                ? super.getParameterNames()
                : Collections.enumeration(getParameterMap().keySet());
    }

    @Override
    public ServletInputStream getInputStream() throws IOException {
        taken = true;
        return body != null ? body : super.getInputStream();
    }

    @Override
    public BufferedReader getReader() throws IOException {
        taken = true;
        if (body != null && reader == null) {
            reader = new BufferedReader(new InputStreamReader(body, charset()));
        }
        return reader != null ? reader : super.getReader();
    }
}
