package dev.authz.boot.servlet;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Request targets that some container, mapping or file system might take for a given path. */
final class Spellings {
    private static final List<String> ENDINGS = words(
            "/ // /. /.. /./ /x/.. . .. %2e %20 %20/ /%20 + %09 %00 %00.png %0a %0d%0a ; ;x=1 ;x=/ /; /;x %3b %3bx %253b"
                    + " ? ?x=/open %3f %3fx %253f # #x %23 %23x %2523 .json ;.css %2f %252f \\ %5c %25 %2520 ::$DATA ~ * %c2%a0"
                    + " %e2%80%8b %e3%80%80 %ef%bb%bf %c2%85");
    private static final List<String> SLASHES = words(
            "// /// /./ /x/../ /x/..;/ /x/%2e%2e/ /x/.%2e/ /x/%252e%252e/ /x%2f..%2f /%2e/ /%252e/ /.;/ /;/ /;x/ ;/ ;x=1/"
                    + " ;jsessionid=1/ ;x=%2f/ %3b/ %2f %2F %252f /%2f /%252f \\ /\\ %5c %255c %c0%af %ef%bc%8f %u002f /%20 /%20/ %20/"
                    + " /+ /%2520 /%09 /%00 /%7f ./ /.../ /x/..%20/ /%c2%a0 /file: /classpath: /url: /x!/../");

    private final Random random;
    private final String origin;

    /** The origin is the test's own server, for targets in absolute form. */
    Spellings(long seed, String origin) {
        this.random = new Random(seed);
        this.origin = origin;
    }

    /** Every kind of change once, at a random place, and then random mixtures of them. */
    Set<String> of(String path, int mixtures) {
        List<UnaryOperator<String>> changes = changes();
        Set<String> spellings = new LinkedHashSet<>(List.of(path));
        changes.forEach(change -> spellings.add(change.apply(path)));
        // A resource handler reads the name of a file afresh, so the last slash gets every change as well.
        int last = path.lastIndexOf('/');
        SLASHES.forEach(slash -> spellings.add(path.substring(0, last) + slash + path.substring(last + 1)));
        for (int i = 0; i < mixtures; i++) {
            String spelling = path;
            for (int left = 2 + random.nextInt(2); left > 0; left--) {
                spelling = pick(changes).apply(spelling);
            }
            spellings.add(spelling);
        }
        return spellings;
    }

    private List<UnaryOperator<String>> changes() {
        List<UnaryOperator<String>> changes = new ArrayList<>();
        ENDINGS.forEach(ending -> changes.add(path -> path + ending));
        SLASHES.forEach(slash -> changes.add(path -> replaceOne(path, "/", unused -> slash)));
        for (int i = 0; i < 4; i++) {
            changes.add(path -> replaceOne(path, "[a-z.]", Spellings::encoded));
            changes.add(path -> replaceOne(path, "[a-z.]", c -> encoded(c).toUpperCase(Locale.ROOT)));
            changes.add(path -> replaceOne(path, "[a-z.]", c -> encoded(c).replace("%", "%25")));
            changes.add(path -> replaceOne(path, "[a-z]", c -> c.toUpperCase(Locale.ROOT)));
        }
        changes.add(path -> replaceOne(path, "[a-z]", c -> encoded(c).replace("%", "%u00")));
        changes.add(path -> replaceOne(path, "[a-z]", c -> encoded(Character.toString(c.charAt(0) + 0xfee0))));
        changes.add(path -> path.replace("%", "%25"));
        changes.add(path -> path.replace("%20", "+"));
        changes.add(path -> path.replace("%20", "%2b"));
        changes.add(path -> path.replace("%c3%a9", "é"));
        changes.add(path -> path.replace("%c3%a9", "%e9"));
        changes.add(path -> path.replace("%c3%a9", "e%cc%81"));
        changes.add(path -> path.substring(1));
        changes.add(path -> origin + path);
        changes.add(path -> origin.toUpperCase(Locale.ROOT) + path);
        changes.add(path -> origin.replace("//", "//user@") + path);
        changes.add(path -> origin.replace("http:", "") + path);
        return changes;
    }

    private String replaceOne(String path, String character, UnaryOperator<String> replacement) {
        List<Integer> places = IntStream.range(0, path.length())
                .filter(i -> path.substring(i, i + 1).matches(character))
                .boxed()
                .toList();
        if (places.isEmpty()) {
            return path;
        }
        int at = pick(places);
        return path.substring(0, at) + replacement.apply(path.substring(at, at + 1)) + path.substring(at + 1);
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private static String encoded(String text) {
        return HexFormat.of().withPrefix("%").formatHex(text.getBytes(StandardCharsets.UTF_8));
    }

    private static List<String> words(String text) {
        return List.of(text.split(" ", -1));
    }
}
