package dev.authz.boot.code.internal;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.objectweb.asm.tree.VarInsnNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.Frame;
import org.objectweb.asm.tree.analysis.SourceInterpreter;
import org.objectweb.asm.tree.analysis.SourceValue;

/** Follows the values and jumps of one method, to tell what each call is made on and whether it can be avoided. */
final class BodyReader {
    private static final int MOST_INSTRUCTIONS = 10_000;
    private static final Pattern KEEPS =
            Pattern.compile("<init>|(add|put|offer|push|set|register|subscribe|of|entry|accept)([A-Z].*)?");

    private final MethodNode method;
    private final AbstractInsnNode self = new InsnNode(Opcodes.NOP);
    private final Map<Integer, Set<Integer>> next = new HashMap<>();
    private final Set<AbstractInsnNode> kept = new HashSet<>();
    private final Frame<SourceValue>[] frames;

    private BodyReader(Class<?> owner, MethodNode method) throws AnalyzerException {
        this.method = method;
        this.frames = new Analyzer<>(new Origins()) {
            @Override
            protected void newControlFlowEdge(int from, int to) {
                next.computeIfAbsent(from, unused -> new HashSet<>()).add(to);
            }

            @Override
            protected boolean newControlFlowExceptionEdge(int from, TryCatchBlockNode block) {
                // A finally block changes no outcome.
                if (block.type != null) {
                    newControlFlowEdge(from, method.instructions.indexOf(block.handler));
                }
                return true;
            }
        }.analyze(Type.getInternalName(owner), method);
    }

    static Body read(Class<?> owner, MethodNode method) {
        try {
            if (method.instructions.size() <= MOST_INSTRUCTIONS) {
                return new BodyReader(owner, method).body(owner);
            }
        } catch (AnalyzerException malformed) {
            // Treated like one that is too long.
        }
        return new Body(owner, method.name + method.desc, method.access, List.of(), Set.of(), Set.of(), false);
    }

    /** Keeps the instruction that first made a value, through variables and casts. */
    private final class Origins extends SourceInterpreter {
        Origins() {
            super(Opcodes.ASM9);
        }

        @Override
        public SourceValue newParameterValue(boolean onInstance, int local, Type type) {
            return new SourceValue(type.getSize(), onInstance && local == 0 ? self : new InsnNode(Opcodes.NOP));
        }

        @Override
        public SourceValue copyOperation(AbstractInsnNode instruction, SourceValue value) {
            return value;
        }

        @Override
        public SourceValue unaryOperation(AbstractInsnNode instruction, SourceValue value) {
            if (instruction.getOpcode() == Opcodes.PUTSTATIC || instruction.getOpcode() == Opcodes.ARETURN) {
                kept.addAll(value.insns);
            }
            return instruction.getOpcode() == Opcodes.CHECKCAST ? value : super.unaryOperation(instruction, value);
        }

        @Override
        public SourceValue binaryOperation(AbstractInsnNode instruction, SourceValue first, SourceValue second) {
            if (instruction.getOpcode() == Opcodes.PUTFIELD) {
                kept.addAll(second.insns);
            }
            return super.binaryOperation(instruction, first, second);
        }

        @Override
        public SourceValue ternaryOperation(
                AbstractInsnNode instruction, SourceValue array, SourceValue index, SourceValue element) {
            kept.addAll(element.insns);
            return super.ternaryOperation(instruction, array, index, element);
        }

        @Override
        public SourceValue naryOperation(AbstractInsnNode instruction, List<? extends SourceValue> values) {
            if (instruction instanceof MethodInsnNode call
                    && KEEPS.matcher(call.name).matches()) {
                values.forEach(value -> kept.addAll(value.insns));
            }
            return super.naryOperation(instruction, values);
        }
    }

    private Body body(Class<?> owner) {
        List<Site> sites = new ArrayList<>();
        Set<String> constants = new HashSet<>();
        Set<Integer> used = new HashSet<>();
        int line = 0;
        for (int i = 0; i < frames.length; i++) {
            // Dead code has no frame.
            AbstractInsnNode instruction = frames[i] == null ? null : method.instructions.get(i);
            if (instruction instanceof LineNumberNode number) {
                line = number.line;
            } else if (instruction instanceof MethodInsnNode call) {
                sites.add(call(call, i, line));
            } else if (instruction instanceof InvokeDynamicInsnNode made
                    && made.bsm.getOwner().endsWith("/LambdaMetafactory")) {
                sites.add(lambda(made, i, line));
            } else if (instruction instanceof InvokeDynamicInsnNode joined) {
                Arrays.stream(joined.bsmArgs)
                        .filter(String.class::isInstance)
                        .forEach(text -> constants.add((String) text));
            } else if (instruction instanceof LdcInsnNode constant && constant.cst instanceof String text) {
                constants.add(text);
            } else if (instruction instanceof FieldInsnNode field && field.getOpcode() == Opcodes.GETSTATIC) {
                constants.add(nameOf(field.owner) + "." + field.name);
            } else if (instruction instanceof VarInsnNode variable) {
                used.add(variable.var);
            }
        }
        return new Body(owner, method.name + method.desc, method.access, sites, constants, used, true);
    }

    private Site call(MethodInsnNode call, int index, int line) {
        Type[] parameters = Type.getArgumentTypes(call.desc);
        List<String> handedOn = IntStream.range(0, parameters.length)
                .filter(i -> parameters[i].getSort() == Type.OBJECT
                        && !fromTop(index, parameters.length - i).stream()
                                .allMatch(origin -> origin instanceof InvokeDynamicInsnNode
                                        || origin instanceof TypeInsnNode
                                        || origin instanceof LdcInsnNode))
                .mapToObj(i -> parameters[i].getClassName())
                .toList();
        Set<AbstractInsnNode> first = parameters.length == 0 ? Set.of() : fromTop(index, parameters.length);
        return new Site(
                nameOf(call.owner),
                call.name + call.desc,
                call.getOpcode() == Opcodes.INVOKEVIRTUAL || call.getOpcode() == Opcodes.INVOKEINTERFACE,
                call.getOpcode() == Opcodes.INVOKESTATIC
                        ? Site.Receiver.OTHER
                        : receiver(fromTop(index, parameters.length + 1)),
                line,
                isUnavoidable(index),
                null,
                false,
                handedOn,
                first.size() == 1 && first.iterator().next() instanceof TypeInsnNode made ? nameOf(made.desc) : null);
    }

    private Site lambda(InvokeDynamicInsnNode made, int index, int line) {
        Handle target = (Handle) made.bsmArgs[1];
        int captured = Type.getArgumentTypes(made.desc).length;
        boolean bound = captured > 0
                && target.getTag() != Opcodes.H_INVOKESTATIC
                && target.getTag() != Opcodes.H_NEWINVOKESPECIAL;
        return new Site(
                nameOf(target.getOwner()),
                target.getName() + target.getDesc(),
                target.getTag() == Opcodes.H_INVOKEVIRTUAL || target.getTag() == Opcodes.H_INVOKEINTERFACE,
                bound ? receiver(fromTop(index, captured)) : Site.Receiver.OTHER,
                line,
                false,
                Type.getReturnType(made.desc).getClassName(),
                kept.contains(made) || method.name.startsWith("<"),
                List.of(),
                null);
    }

    private Set<AbstractInsnNode> fromTop(int index, int depth) {
        return frames[index].getStack(frames[index].getStackSize() - depth).insns;
    }

    private Site.Receiver receiver(Set<AbstractInsnNode> origins) {
        if (origins.equals(Set.of(self))) {
            return Site.Receiver.THIS;
        }
        return !origins.isEmpty()
                        && origins.stream()
                                .allMatch(origin ->
                                        origin instanceof FieldInsnNode field && field.name.startsWith("this$"))
                ? Site.Receiver.ENCLOSING
                : Site.Receiver.OTHER;
    }

    /** Whether no way leads from the start to a return or a throw without passing this instruction. */
    private boolean isUnavoidable(int index) {
        BitSet seen = new BitSet();
        seen.set(index);
        Deque<Integer> open = new ArrayDeque<>(List.of(0));
        while (!open.isEmpty()) {
            int at = open.pop();
            if (!seen.get(at)) {
                seen.set(at);
                int opcode = method.instructions.get(at).getOpcode();
                if (opcode == Opcodes.ATHROW || (opcode >= Opcodes.IRETURN && opcode <= Opcodes.RETURN)) {
                    return false;
                }
                open.addAll(next.getOrDefault(at, Set.of()));
            }
        }
        return true;
    }

    private static String nameOf(String internal) {
        return internal.replace('/', '.');
    }
}
