package dev.authz.boot.code.internal;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A call in a method's code, or a lambda or method reference that it makes.
 *
 * @param owner the name of the class or interface that the code names
 * @param signature the name and descriptor of the method
 * @param virtual whether the receiver's class picks the method
 * @param line 0 if the class file has no lines
 * @param always whether every way through the method passes here, outside any catch block's reach
 * @param lambdaOf the functional interface, if the call is only prepared here
 * @param kept whether that lambda may outlive the method, in a field or a collection
 * @param handedOn the declared types of the arguments that were not made here
 * @param madeArgument the class of the first argument, if it was made here
 */
public record Site(
        String owner,
        String signature,
        boolean virtual,
        Receiver receiver,
        int line,
        boolean always,
        @Nullable String lambdaOf,
        boolean kept,
        List<String> handedOn,
        @Nullable String madeArgument) {
    /** What a call is made on. Only on another object can it pass a proxy. */
    public enum Receiver {
        THIS,
        ENCLOSING,
        OTHER
    }

    public String name() {
        return signature.substring(0, signature.indexOf('('));
    }

    public boolean makesObject() {
        return receiver == Receiver.OTHER && signature.startsWith("<init>");
    }
}
