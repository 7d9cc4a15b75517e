package dev.authz.boot.code.internal;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A call in a method's code, or a lambda or method reference that it makes.
 *
 * @param owner the name of the class or interface that the code names
 * @param signature the name and descriptor of the method
 * @param virtual whether the receiver's class picks the method
 * @param values where the receiver, if there is one, and each argument come from: a parameter's position, with {@code this} as the first, or {@link #FIELD} or {@link #ELSEWHERE}
 * @param line 0 if the class file has no lines
 * @param always whether every way through the method passes here, outside the reach of any catch block that lets it return
 * @param lambda null unless the call is only prepared here
 * @param handedOn the declared types of the arguments that were not made here
 * @param madeArgument the class of the first argument, if it was made here
 */
public record Site(
        String owner,
        String signature,
        boolean virtual,
        Receiver receiver,
        List<Integer> values,
        int line,
        boolean always,
        @Nullable Lambda lambda,
        List<String> handedOn,
        @Nullable String madeArgument) {
    public static final int FIELD = -1;
    public static final int ELSEWHERE = -2;

    /** What a call is made on. Only on another object can it pass a proxy. */
    public enum Receiver {
        THIS,
        ENCLOSING,
        OTHER,
        NONE
    }

    /**
     * What becomes of a lambda.
     *
     * @param type its functional interface
     * @param kept whether it may outlive the method, in a field or a collection
     * @param takers the calls that it is passed to
     */
    public record Lambda(String type, boolean kept, List<Taker> takers) {}

    /** A method, with the type of what it returns or constructs. */
    public record Taker(String owner, String signature, String product) {}

    public String name() {
        return signature.substring(0, signature.indexOf('('));
    }

    public boolean makesObject() {
        return receiver != Receiver.THIS && signature.startsWith("<init>");
    }

    /** Whether the call is made on this parameter, or on a {@link #FIELD}. */
    public boolean isOn(int origin) {
        return receiver != Receiver.NONE && values.get(0) == origin;
    }
}
