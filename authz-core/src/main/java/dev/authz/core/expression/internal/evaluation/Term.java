package dev.authz.core.expression.internal.evaluation;

import dev.authz.core.expression.internal.Bindings;
import dev.authz.core.expression.internal.Reading;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.identity.Authentication;
import dev.authz.core.text.internal.Text;
import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.vote.Invocation;
import dev.authz.core.vote.Vote;
import dev.authz.core.vote.internal.Verdict;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A part of an expression that is true or false. When false, it is itself the verdict that says so. */
abstract class Term extends Verdict {
    Term() {
        super(Vote.DENY);
    }

    /** Returns null if this term holds, and otherwise the part of it that failed. */
    abstract @Nullable Term failing(@Nullable Authentication caller, Invocation invocation, Bindings bindings);

    /** The value as far as the caller alone settles it. Reads no request and calls no bean. */
    abstract Truth foresee(Authentication caller);

    abstract <T> T read(Reading<T> reading);

    /** One spelling for all the ways to type this term. */
    abstract String text();

    /** The authorities that it names. */
    List<String> authorities() {
        return List.of();
    }

    @Override
    public final String reason(List<ConfigAttribute> shown) {
        return Text.clipped(text()) + " is false";
    }

    @Override
    public List<String> wanted(List<ConfigAttribute> shown) {
        return authorities();
    }
}
