package dev.authz.core.method.internal;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Method;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;
import org.springframework.core.io.ClassPathResource;
import org.springframework.util.ClassUtils;

/** Reads from a class file what a method calls. */
final class Calls {
    private Calls() {}

    /** Whether the body of one method calls another of the same type. False where the class file cannot be read. */
    static boolean calls(Method caller, Method called) {
        Class<?> owner = caller.getDeclaringClass();
        Set<String> found = new HashSet<>();
        MethodVisitor body = new MethodVisitor(SpringAsmInfo.ASM_VERSION) {
            @Override
            public void visitMethodInsn(int opcode, String type, String name, String descriptor, boolean onInterface) {
                found.add(type + name + descriptor);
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
                return name.equals(caller.getName()) && descriptor.equals(Type.getMethodDescriptor(caller))
                        ? body
                        : null;
            }
        };
        try (InputStream file = new ClassPathResource(ClassUtils.getClassFileName(owner), owner).getInputStream()) {
            new ClassReader(file).accept(methods, ClassReader.SKIP_DEBUG);
        } catch (IOException unreadable) {
            return false;
        }
        return found.contains(Type.getInternalName(owner) + called.getName() + Type.getMethodDescriptor(called));
    }
}
