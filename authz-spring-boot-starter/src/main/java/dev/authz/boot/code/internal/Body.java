package dev.authz.boot.code.internal;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * The code of one method.
 *
 * @param constants its texts, numbers and classes, and the fields that it reads, as {@code com.example.Type.NAME}. One that
 *     goes into a field is there again, after that field and {@code =}
 * @param usedParameters by position, where 0 is {@code this}
 * @param passesOn whether it stores an argument, or gives one to another method
 * @param readable false if it could not be followed, so that it may call anything
 */
public record Body(
        Class<?> owner,
        String signature,
        int access,
        List<Site> sites,
        Set<String> constants,
        Set<Integer> usedParameters,
        boolean passesOn,
        boolean readable) {
    public static String signatureOf(Method method) {
        return method.getName() + Type.getMethodDescriptor(method);
    }

    public String name() {
        return signature.substring(0, signature.indexOf('('));
    }

    /** Whether only its own class calls it, as with a private method or a lambda's code. */
    public boolean isInternal() {
        return (access & (Opcodes.ACC_PRIVATE | Opcodes.ACC_SYNTHETIC)) != 0;
    }

    public boolean isBridge() {
        return (access & Opcodes.ACC_BRIDGE) != 0;
    }

    /** Null for a constructor or an initializer. */
    public @Nullable Method method() {
        return Arrays.stream(ReflectionUtils.getDeclaredMethods(owner))
                .filter(method -> method.getDeclaringClass() == owner
                        && signature.startsWith(method.getName())
                        && signatureOf(method).equals(signature))
                .findFirst()
                .orElse(null);
    }

    /** As in {@code Payroll.salaries (line 12)}. */
    public String placeOf(Site site) {
        return ClassUtils.getShortName(owner) + "." + name().replaceFirst("^lambda\\$(.+)\\$\\d+$", "$1")
                + (site.line() > 0 ? " (line " + site.line() + ")" : "");
    }
}
