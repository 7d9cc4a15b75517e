package dev.authz.boot.unpublished;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.JarURLConnection;
import java.net.URL;
import java.net.URLConnection;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.UnaryOperator;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Loads authz, Spring, Reactor and Kotlin afresh, with one library changed as a later version of it might be. */
final class ChangedLibrary extends ClassLoader {
    private static final List<String> AFRESH =
            List.of("dev.authz.", "org.springframework.", "reactor.", "kotlinx.", "io.micrometer.");

    private final String library;
    private final UnaryOperator<String> originalName;
    private final UnaryOperator<byte[]> change;

    private ChangedLibrary(String library, UnaryOperator<String> originalName, UnaryOperator<byte[]> change) {
        super(ChangedLibrary.class.getClassLoader());
        this.library = library;
        this.originalName = originalName;
        this.change = change;
    }

    static ChangedLibrary unchanged() {
        return new ChangedLibrary("", name -> name, file -> file);
    }

    /** Renames a class, field, method or printed word in all classes whose names start with the prefix. */
    static ChangedLibrary renaming(String prefix, String name) {
        return replacing(prefix, name, "Z" + name.substring(1));
    }

    /** The new name must have the same length, which leaves every offset in a class file as it is. */
    static ChangedLibrary replacing(String prefix, String name, String renamed) {
        return new ChangedLibrary(
                prefix,
                path -> path.replace(renamed, name),
                file -> new String(file, StandardCharsets.ISO_8859_1)
                        .replace(name, renamed)
                        .getBytes(StandardCharsets.ISO_8859_1));
    }

    /** Makes the fields of that name static in all classes whose names start with the prefix, so that objects no longer hold the value. */
    static ChangedLibrary moving(String prefix, String field) {
        return new ChangedLibrary(prefix, name -> name, file -> {
            ClassWriter writer = new ClassWriter(0);
            new ClassReader(file).accept(new MakeStatic(writer, field), 0);
            return writer.toByteArray();
        });
    }

    /** Calls a static method without parameters on this loader's copy of a class. */
    Object call(Class<?> type, String name) throws Throwable {
        ClassLoader before = Thread.currentThread().getContextClassLoader();
        Thread.currentThread().setContextClassLoader(this);
        try {
            Method method = loadClass(type.getName()).getDeclaredMethod(name);
            method.setAccessible(true);
            return method.invoke(null);
        } catch (InvocationTargetException e) {
            throw e.getCause();
        } finally {
            Thread.currentThread().setContextClassLoader(before);
        }
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        if (AFRESH.stream().noneMatch(name::startsWith)) {
            return super.loadClass(name, resolve);
        }
        synchronized (getClassLoadingLock(name)) {
            Class<?> loaded = findLoadedClass(name);
            return loaded != null ? loaded : findClass(name);
        }
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        URL original = getResource(originalName.apply(name.replace('.', '/')) + ".class");
        if (original == null) {
            throw new ClassNotFoundException(name);
        }
        try {
            URLConnection connection = original.openConnection();
            String ownPackage = name.substring(0, name.lastIndexOf('.'));
            if (getDefinedPackage(ownPackage) == null
                    && connection instanceof JarURLConnection jar
                    && jar.getManifest() != null) {
                String version = jar.getMainAttributes().getValue("Implementation-Version");
                definePackage(ownPackage, null, null, null, null, version, null, null);
            }
            try (InputStream in = connection.getInputStream()) {
                byte[] file = name.startsWith(library) ? change.apply(in.readAllBytes()) : in.readAllBytes();
                return defineClass(name, file, 0, file.length);
            }
        } catch (IOException e) {
            throw new ClassNotFoundException(name, e);
        }
    }

    private static final class MakeStatic extends ClassVisitor {
        private final String field;

        MakeStatic(ClassVisitor next, String field) {
            super(Opcodes.ASM9, next);
            this.field = field;
        }

        @Override
        public FieldVisitor visitField(int access, String name, String type, String signature, Object value) {
            return super.visitField(name.equals(field) ? Opcodes.ACC_STATIC : access, name, type, signature, value);
        }

        @Override
        public MethodVisitor visitMethod(int access, String method, String type, String signature, String[] thrown) {
            return new MethodVisitor(api, super.visitMethod(access, method, type, signature, thrown)) {
                @Override
                public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
                    if (!name.equals(field)) {
                        super.visitFieldInsn(opcode, owner, name, descriptor);
                    } else if (opcode == Opcodes.GETFIELD) {
                        super.visitInsn(Opcodes.POP);
                        super.visitFieldInsn(Opcodes.GETSTATIC, owner, name, descriptor);
                    } else {
                        super.visitFieldInsn(Opcodes.PUTSTATIC, owner, name, descriptor);
                        super.visitInsn(Opcodes.POP);
                    }
                }
            };
        }
    }
}
