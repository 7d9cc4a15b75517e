package dev.authz.core.method.internal;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Method;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;
import org.springframework.core.io.ClassPathResource;
import org.springframework.util.ClassUtils;

/** Reads from a class file what a method calls. */
public final class Calls {
    private Calls() {}

    /** Whether the body of one method calls another of the same type. False where the class file cannot be read. */
    static boolean calls(Method caller, Method called) {
        Class<?> owner = caller.getDeclaringClass();
        return madeBy(owner, (caller.getName() + Type.getMethodDescriptor(caller))::equals)
                .contains(Type.getInternalName(owner) + "." + called.getName() + Type.getMethodDescriptor(called));
    }

    /** Whether the class, or one that it extends, has a call that matches, written as in {@code java/lang/String.length()I}. */
    public static boolean callsAny(Class<?> type, Pattern call) {
        return madeBy(type, method -> true).stream().anyMatch(call.asMatchPredicate())
                || (type.getSuperclass() != null
                        && type.getSuperclass() != Object.class
                        && callsAny(type.getSuperclass(), call));
    }

    private static Set<String> madeBy(Class<?> owner, Predicate<String> callers) {
        Set<String> found = new HashSet<>();
        MethodVisitor body = new MethodVisitor(SpringAsmInfo.ASM_VERSION) {
            @Override
            public void visitMethodInsn(int opcode, String type, String name, String descriptor, boolean onInterface) {
                found.add(type + "." + name + descriptor);
            }
        };
        ClassVisitor methods = new ClassVisitor(SpringAsmInfo.ASM_VERSION) {
            @Override
            public @Nullable MethodVisitor visitMethod(
                    int access,
                    String name,
                    String descriptor,
                    @Nullable String signature,
                    String @Nullable [] exceptions) {
                return callers.test(name + descriptor) ? body : null;
            }
        };
        try (InputStream file = new ClassPathResource(ClassUtils.getClassFileName(owner), owner).getInputStream()) {
            new ClassReader(file).accept(methods, ClassReader.SKIP_DEBUG);
        } catch (IOException unreadable) {
            return Set.of();
        }
        return found;
    }
}
