package dev.authz.core.expression.internal.sandbox;

import dev.authz.core.text.internal.Supertypes;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.util.Collection;
import java.util.Currency;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.BaseStream;
import java.util.stream.Collectors;

/** The methods of the JDK's values and of the servlet API that only read. No other method of theirs may be called. */
final class PlainValues {
    private static final Set<Class<?>> IMMUTABLE = Set.of(
            String.class,
            Boolean.class,
            Character.class,
            Byte.class,
            Short.class,
            Integer.class,
            Long.class,
            Float.class,
            Double.class,
            BigInteger.class,
            BigDecimal.class,
            UUID.class,
            URI.class,
            Locale.class,
            Currency.class,
            Pattern.class,
            Matcher.class,
            OptionalInt.class,
            OptionalLong.class,
            OptionalDouble.class);

    // By name, since core does not depend on the servlet API. A line holds for the type's subtypes too.
    private static final String READING = """
            java.lang.Object: equals|hashCode|toString
            java.lang.Comparable: compareTo
            java.lang.CharSequence: length|isEmpty|charAt|subSequence|substring|indexOf|lastIndexOf
            java.lang.Number: \\w+Value|get|sum
            java.lang.Enum: name|ordinal
            java.lang.Iterable: iterator
            java.util.Collection: size|isEmpty|contains(All)?|get(First|Last)?|(lastI|i)ndexOf|first|last|peek(First|Last)?
            java.util.Collection: (sub|head|tail)(List|Set)|floor|ceiling|lower|higher|reversed|stream
            java.util.Map: size|isEmpty|contains(Key|Value)|get(OrDefault|First|Property)?|keySet|values|entrySet
            java.util.Map: (first|last|floor|ceiling|lower|higher)(Key|Entry)|(sub|head|tail)Map
            java.util.Map$Entry: getKey|getValue
            java.util.Iterator: hasNext|next
            java.util.Enumeration: hasMoreElements|nextElement|asIterator
            java.util.Optional: isPresent|isEmpty|get|orElse|orElseThrow|stream
            java.util.stream.BaseStream: count|toList|findFirst|findAny|distinct|sorted|skip|limit|sum|min|max|boxed
            java.util.BitSet: get|isEmpty|cardinality
            java.util.Date: get\\w*|before|after|toInstant|toLocal\\w+
            java.util.Calendar: get\\w*|before|after|toInstant
            java.util.TimeZone: get\\w*|toZoneId
            java.util.concurrent.Future: get|getNow|join|isDone
            java.util.concurrent.atomic.AtomicBoolean: get
            java.util.concurrent.atomic.AtomicReference: get
            java.util.function.Predicate: test
            java.nio.charset.Charset: name
            java.nio.file.Path: getFileName|getName(Count)?|getParent|(starts|ends)With|normalize|resolve|isAbsolute
            java.io.File: getName|getPath|getParent
            java.net.URL: get(Protocol|Authority|UserInfo|Host|(Default)?Port|Path|Query|File|Ref)|toURI|toExternalForm
            java.net.InetAddress: get(Host)?Address|is\\w+Address
            java.security.Principal: getName
            java.security.Key: getAlgorithm
            java.security.cert.Certificate: get\\w+
            reactor.core.publisher.Mono: block|blockOptional
            jakarta.servlet.ServletRequest: getAttribute(Names)?|getParameter(Map|Names|Values)?|getCharacterEncoding
            jakarta.servlet.ServletRequest: getContent(Type|Length|LengthLong)|get(Remote|Local|Server)(Addr|Host|Name|Port)
            jakarta.servlet.ServletRequest: getProtocol|getScheme|getLocales?|getDispatcherType|get(Protocol)?RequestId
            jakarta.servlet.ServletRequest: getServletConnection|isSecure|isAsync(Started|Supported)
            jakarta.servlet.http.HttpServletRequest: getMethod|getHeader(s|Names)?|get(Int|Date)Header|getCookies|getSession
            jakarta.servlet.http.HttpServletRequest: getRequestUR[IL]|get(Context|Servlet)Path|getPath(Info|Translated)
            jakarta.servlet.http.HttpServletRequest: getQueryString|getHttpServletMapping|getAuthType|getRemoteUser
            jakarta.servlet.http.HttpServletRequest: getUserPrincipal|isUserInRole|(get|is)RequestedSessionId\\w*
            jakarta.servlet.http.HttpSession: getId|getAttribute(Names)?|get(Creation|LastAccessed)Time|getMaxInactiveInterval|isNew
            jakarta.servlet.http.Cookie: get\\w+|isHttpOnly
            jakarta.servlet.http.HttpServletMapping: get\\w+
            jakarta.servlet.ServletConnection: get\\w+|isSecure
            """;

    private static final Map<String, String> NAMES_BY_TYPE = READING.lines()
            .map(line -> line.split(": ", 2))
            .collect(Collectors.toMap(line -> line[0], line -> line[1], (some, more) -> some + "|" + more));

    private PlainValues() {}

    static boolean isImmutable(Class<?> type) {
        return IMMUTABLE.contains(type) || type.getName().startsWith("java.time.");
    }

    static boolean allows(Class<?> type, Method method) {
        if (method.getReturnType() == void.class) {
            return false;
        }
        // With an argument, toArray would fill an array of the application's.
        if (method.getName().equals("toArray") && method.getParameterCount() == 0) {
            return Collection.class.isAssignableFrom(type) || BaseStream.class.isAssignableFrom(type);
        }
        return (isImmutable(type) && method.getDeclaringClass() != Object.class)
                || Supertypes.namesOf(type).stream()
                        .map(NAMES_BY_TYPE::get)
                        .anyMatch(names -> names != null && method.getName().matches(names));
    }
}
