package dev.authz.boot.route.internal;

import static org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter.INIT_BINDER_METHODS;
import static org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter.MODEL_ATTRIBUTE_METHODS;

import dev.authz.core.path.internal.PatternParser;
import java.lang.reflect.Method;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.springframework.beans.BeanUtils;
import org.springframework.core.DefaultParameterNameDiscoverer;
import org.springframework.core.MethodIntrospector;
import org.springframework.core.MethodParameter;
import org.springframework.core.ParameterNameDiscoverer;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.method.HandlerMethod;

/**
 * The path variables that a handler takes as something other than text, and so under more than one spelling.
 *
 * @param edited those that an {@code @InitBinder} method may read in a way of its own, text too
 */
public record ConvertedVariables(Map<String, TypeDescriptor> types, Set<String> edited) {
    private static final ParameterNameDiscoverer NAMES = new DefaultParameterNameDiscoverer();

    /** Takes the classes of the controller advice too, whose model attributes are bound like the controller's own. */
    static ConvertedVariables of(HandlerMethod handler, List<String> variables, List<Class<?>> advice) {
        List<MethodParameter> parameters = new ArrayList<>(List.of(handler.getMethodParameters()));
        boolean binder = false;
        List<Class<?>> classes = new ArrayList<>(advice);
        classes.add(0, handler.getBeanType());
        for (Class<?> type : classes) {
            for (Method method : MethodIntrospector.selectMethods(type, MODEL_ATTRIBUTE_METHODS)) {
                parameters.addAll(List.of(new HandlerMethod(handler.getBean(), method).getMethodParameters()));
            }
            binder |=
                    !MethodIntrospector.selectMethods(type, INIT_BINDER_METHODS).isEmpty();
        }
        Map<String, TypeDescriptor> types = new LinkedHashMap<>();
        parameters.forEach(parameter -> add(parameter, variables, types));
        types.keySet().retainAll(variables);
        Set<String> edited = binder ? Set.copyOf(types.keySet()) : Set.of();
        types.values().removeIf(type -> type.getType().isAssignableFrom(String.class) || type.isMap());
        return new ConvertedVariables(types, edited);
    }

    /** How the handler reads each segment whose spellings authz may not all know, by the segment's index. */
    Map<Integer, String> doubts(String pattern) {
        Map<Integer, String> doubts = new LinkedHashMap<>();
        List<String> segments = PatternParser.splitOutsideBraces(pattern.substring(1), '/');
        for (int i = 0; i < segments.size(); i++) {
            String segment = segments.get(i);
            Class<?> type = in(segment).findFirst().orElse(null);
            if (variablesIn(segment).anyMatch(edited::contains)) {
                doubts.put(i, segment + " through an @InitBinder method");
            } else if (type != null && !isUnderstood(segment)) {
                doubts.put(i, segment + " as a " + type.getSimpleName());
            }
        }
        return doubts;
    }

    private static Stream<String> variablesIn(String segment) {
        return PatternParser.parseMapping("/" + segment).variables().stream();
    }

    private static void add(MethodParameter parameter, List<String> variables, Map<String, TypeDescriptor> types) {
        PathVariable annotation = parameter.getParameterAnnotation(PathVariable.class);
        TypeDescriptor type = new TypeDescriptor(parameter.nestedIfOptional());
        List<String> annotations = Arrays.stream(parameter.getParameterAnnotations())
                .map(other -> other.annotationType().getSimpleName())
                .toList();
        if (annotations.contains("BackendId")) {
            // Spring Data REST reads it as the id of whichever entity, and most are numbers.
            types.put("id", TypeDescriptor.valueOf(BigInteger.class));
        } else if (annotation != null) {
            parameter.initParameterNameDiscovery(NAMES);
            String name =
                    annotation.name().isEmpty() ? Objects.toString(parameter.getParameterName()) : annotation.name();
            types.merge(name, type, (one, other) -> one.getType() == String.class ? other : one);
        } else if (!BeanUtils.isSimpleProperty(type.getType())
                && annotations.stream()
                        .noneMatch(name -> name.matches("Request\\w+|AuthenticationPrincipal|SessionAttribute"))) {
            // Spring MVC also binds path variables to the properties of a model attribute.
            variables.stream()
                    .flatMap(name -> Stream.ofNullable(ReflectionUtils.findField(type.getType(), name)))
                    .forEach(field -> types.putIfAbsent(field.getName(), new TypeDescriptor(field)));
        }
    }

    /** Whether authz can tell which spellings of a segment, written as in the mapping, stand for one value. */
    public boolean isUnderstood(String segment) {
        return segment.replaceAll("\\{.*}", "").chars().noneMatch(c -> c == '*' || c == '?')
                && in(segment)
                        .allMatch(type -> Number.class.isAssignableFrom(type)
                                || type.isEnum()
                                || type == UUID.class
                                || type == Boolean.class
                                || type == Character.class);
    }

    /** The types to which the variables of a segment are converted. */
    public Stream<Class<?>> in(String segment) {
        return variablesIn(segment)
                .flatMap(name -> Stream.ofNullable(types.get(name)))
                .map(TypeDescriptor::getObjectType);
    }
}
