package dev.authz.boot.code.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.Map;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;
import org.springframework.core.io.ClassPathResource;
import org.springframework.util.ClassUtils;

/**
 * The methods that one class declares and that have code.
 *
 * @param bodies by signature
 * @param readable false if there is no class file, as for a generated class
 */
public record ClassCode(Map<String, Body> bodies, boolean readable) {
    private static final int VERSION_OFFSET = 6;

    public static ClassCode of(Class<?> type) {
        ClassNode node = new ClassNode();
        try {
            byte[] file = new ClassPathResource(ClassUtils.getClassFileName(type), type).getContentAsByteArray();
            // ASM refuses a version that is newer than itself, though the instructions stay the same.
            ByteBuffer.wrap(file).putShort(VERSION_OFFSET, (short) Opcodes.V17);
            new ClassReader(file).accept(node, ClassReader.SKIP_FRAMES);
        } catch (IOException | RuntimeException unreadable) {
            return new ClassCode(Map.of(), false);
        }
        Map<String, Body> bodies = new LinkedHashMap<>();
        node.methods.stream()
                .filter(method -> method.instructions.size() > 0)
                .forEach(method -> bodies.put(method.name + method.desc, BodyReader.read(type, method)));
        return new ClassCode(bodies, true);
    }
}
