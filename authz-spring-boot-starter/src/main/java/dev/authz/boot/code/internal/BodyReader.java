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
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.IntInsnNode;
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
    private final List<AbstractInsnNode> parameters = new ArrayList<>();
    private final Map<Integer, Set<Integer>> handlers = new HashMap<>();
    private final Map<AbstractInsnNode, Set<Site.Taker>> takers = new HashMap<>();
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
                handlers.computeIfAbsent(from, unused -> new HashSet<>())
                        .add(method.instructions.indexOf(block.handler));
                return true;
            }
        }.analyze(Type.getInternalName(owner), method);
        // A block that always throws again, as finally does, changes no outcome.
        Map<Integer, Boolean> returns = new HashMap<>();
        handlers.values()
                .forEach(blocks -> blocks.removeIf(
                        block -> !returns.computeIfAbsent(block, unused -> leadsOut(block, -1, false))));
        handlers.forEach((from, blocks) ->
                next.computeIfAbsent(from, unused -> new HashSet<>()).addAll(blocks));
    }

    static Body read(Class<?> owner, MethodNode method) {
        try {
            if (method.instructions.size() <= MOST_INSTRUCTIONS) {
                return new BodyReader(owner, method).body(owner);
            }
        } catch (AnalyzerException malformed) {
            // Treated like one that is too long.
        }
        return new Body(owner, method.name + method.desc, method.access, List.of(), Set.of(), Set.of(), true, false);
    }

    /** Keeps the instruction that first made a value, through variables and casts. */
    private final class Origins extends SourceInterpreter {
        Origins() {
            super(Opcodes.ASM9);
        }

        @Override
        public SourceValue newParameterValue(boolean onInstance, int local, Type type) {
            parameters.add(new InsnNode(Opcodes.NOP));
            return new SourceValue(type.getSize(), parameters.get(parameters.size() - 1));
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
            if (instruction instanceof MethodInsnNode call) {
                Site.Taker taker = new Site.Taker(
                        nameOf(call.owner),
                        call.name + call.desc,
                        call.name.equals("<init>")
                                ? nameOf(call.owner)
                                : Type.getReturnType(call.desc).getClassName());
                for (SourceValue argument :
                        values.subList(call.getOpcode() == Opcodes.INVOKESTATIC ? 0 : 1, values.size())) {
                    argument.insns.forEach(origin -> takers.computeIfAbsent(origin, unused -> new HashSet<>())
                            .add(taker));
                    kept.addAll(KEEPS.matcher(call.name).matches() ? argument.insns : Set.of());
                }
            }
            return super.naryOperation(instruction, values);
        }
    }

    private Body body(Class<?> owner) {
        List<Site> sites = new ArrayList<>();
        Set<String> constants = new HashSet<>();
        Set<Integer> used = new HashSet<>();
        List<String> sinceLastField = new ArrayList<>();
        int line = 0;
        for (int i = 0; i < frames.length; i++) {
            // Dead code has no frame.
            AbstractInsnNode instruction = frames[i] == null ? null : method.instructions.get(i);
            String constant = constantOf(instruction);
            if (constant != null) {
                constants.add(constant);
                sinceLastField.add(constant);
            } else if (instruction instanceof LineNumberNode number) {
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
            } else if (instruction instanceof FieldInsnNode field
                    && (field.getOpcode() == Opcodes.PUTSTATIC || field.getOpcode() == Opcodes.PUTFIELD)) {
                sinceLastField.forEach(each -> constants.add(nameOf(field.owner) + "." + field.name + "=" + each));
                sinceLastField.clear();
            } else if (instruction instanceof VarInsnNode variable) {
                used.add(variable.var);
            }
        }
        boolean passesOn = parameters.stream()
                .skip(isStatic() ? 0 : 1)
                .anyMatch(parameter -> kept.contains(parameter) || takers.containsKey(parameter));
        return new Body(owner, method.name + method.desc, method.access, sites, constants, used, passesOn, true);
    }

    private boolean isStatic() {
        return (method.access & Opcodes.ACC_STATIC) != 0;
    }

    private static @Nullable String constantOf(@Nullable AbstractInsnNode instruction) {
        if (instruction instanceof LdcInsnNode constant) {
            return constant.cst instanceof Type type ? type.getClassName() + ".class" : constant.cst.toString();
        }
        if (instruction instanceof IntInsnNode number) {
            return String.valueOf(number.operand);
        }
        return instruction instanceof FieldInsnNode field
                        && (field.getOpcode() == Opcodes.GETSTATIC || field.getOpcode() == Opcodes.GETFIELD)
                ? nameOf(field.owner) + "." + field.name
                : null;
    }

    private Site call(MethodInsnNode call, int index, int line) {
        Type[] types = Type.getArgumentTypes(call.desc);
        List<String> handedOn = IntStream.range(0, types.length)
                .filter(i -> types[i].getSort() == Type.OBJECT
                        && !fromTop(index, types.length - i).stream()
                                .allMatch(origin -> origin instanceof InvokeDynamicInsnNode
                                        || origin instanceof TypeInsnNode
                                        || origin instanceof LdcInsnNode))
                .mapToObj(i -> types[i].getClassName())
                .toList();
        Set<AbstractInsnNode> first = types.length == 0 ? Set.of() : fromTop(index, types.length);
        boolean bound = call.getOpcode() != Opcodes.INVOKESTATIC;
        return new Site(
                nameOf(call.owner),
                call.name + call.desc,
                call.getOpcode() == Opcodes.INVOKEVIRTUAL || call.getOpcode() == Opcodes.INVOKEINTERFACE,
                bound ? receiver(fromTop(index, types.length + 1)) : Site.Receiver.NONE,
                origins(index, types.length + (bound ? 1 : 0)),
                line,
                !leadsOut(0, index, true),
                null,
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
                bound ? receiver(fromTop(index, captured)) : Site.Receiver.NONE,
                origins(index, captured),
                line,
                false,
                new Site.Lambda(
                        Type.getReturnType(made.desc).getClassName(),
                        kept.contains(made) || method.name.startsWith("<"),
                        List.copyOf(takers.getOrDefault(made, Set.of()))),
                List.of(),
                null);
    }

    private List<Integer> origins(int index, int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> fromTop(index, count - i))
                .map(origins -> {
                    AbstractInsnNode only =
                            origins.size() == 1 ? origins.iterator().next() : null;
                    return parameters.contains(only)
                            ? parameters.indexOf(only)
                            : only instanceof FieldInsnNode ? Site.FIELD : Site.ELSEWHERE;
                })
                .toList();
    }

    private Set<AbstractInsnNode> fromTop(int index, int depth) {
        return frames[index].getStack(frames[index].getStackSize() - depth).insns;
    }

    private Site.Receiver receiver(Set<AbstractInsnNode> origins) {
        if (!isStatic() && origins.equals(Set.of(parameters.get(0)))) {
            return Site.Receiver.THIS;
        }
        return !origins.isEmpty()
                        && origins.stream()
                                .allMatch(origin ->
                                        origin instanceof FieldInsnNode field && field.name.startsWith("this$"))
                ? Site.Receiver.ENCLOSING
                : Site.Receiver.OTHER;
    }

    /** Whether some way leads to a return or a new exception, or also to any throw, without passing an instruction. */
    private boolean leadsOut(int start, int avoided, boolean byThrow) {
        BitSet seen = new BitSet();
        Deque<Integer> open = new ArrayDeque<>(List.of(start));
        while (!open.isEmpty()) {
            int at = open.pop();
            if (at != avoided && !seen.get(at)) {
                seen.set(at);
                int opcode = method.instructions.get(at).getOpcode();
                // What a catch block has caught comes from no instruction.
                if ((opcode == Opcodes.ATHROW && (byThrow || !fromTop(at, 1).isEmpty()))
                        || (opcode >= Opcodes.IRETURN && opcode <= Opcodes.RETURN)) {
                    return true;
                }
                open.addAll(next.getOrDefault(at, Set.of()));
            }
        }
        return false;
    }

    private static String nameOf(String internal) {
        return internal.replace('/', '.');
    }
}
