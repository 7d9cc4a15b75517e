package dev.authz.core.intercept;

import dev.authz.core.identity.Authentication;
import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.vote.Invocation;
import java.util.List;

/** Raises the caller's identity for one granted invocation. A bean replaces the default, which serves RUN_AS_X. */
public interface RunAsManager {
    /** Claims a plain attribute. It is asked only about invocations that have one which it claims. */
    boolean supports(ConfigAttribute attribute);

    /** The identity to proceed with. The caller's own is restored afterwards. */
    Authentication runAs(Authentication caller, Invocation invocation, List<ConfigAttribute> attributes);
}
