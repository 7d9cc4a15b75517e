/** The policy, and the one loader that makes it from rules. Not API. */
@NullMarked
package dev.authz.core.policy.internal;

import org.jspecify.annotations.NullMarked;
