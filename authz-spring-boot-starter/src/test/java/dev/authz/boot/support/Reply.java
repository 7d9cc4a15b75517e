package dev.authz.boot.support;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** An HTTP response. */
public record Reply(int status, Map<String, List<String>> headers, String body) {
    static Reply parse(String raw) {
        int end = raw.indexOf("\r\n\r\n");
        List<String> lines = raw.substring(0, end).lines().toList();
        Map<String, List<String>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (String line : lines.subList(1, lines.size())) {
            int colon = line.indexOf(':');
            headers.computeIfAbsent(line.substring(0, colon), name -> new ArrayList<>())
                    .add(line.substring(colon + 1).strip());
        }
        return new Reply(Integer.parseInt(lines.get(0).substring(9, 12)), headers, raw.substring(end + 4));
    }

    /** All values of a header, joined; null if it is absent. */
    public String header(String name) {
        return headers.containsKey(name) ? String.join(", ", headers.get(name)) : null;
    }

    /** The cookie that was set, as a request sends it back. */
    public String cookie() {
        return header("Set-Cookie").replaceFirst(";.*", "");
    }

    /** The redirect's target without scheme and host. */
    public String location() {
        return header("Location").replaceFirst("^http://127\\.0\\.0\\.1:[0-9]+", "");
    }
}
