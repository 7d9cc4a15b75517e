/** Holds the policy in force, and reviews each one against the application. Not API. */
@NullMarked
package dev.authz.boot.policy.internal;

import org.jspecify.annotations.NullMarked;
