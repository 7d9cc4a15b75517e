/** Holds the policy in force, and reviews each one against the application. It sees routes only through {@code ApplicationRoutes}. Not API. */
@NullMarked
package dev.authz.boot.policy.internal;

import org.jspecify.annotations.NullMarked;
