/** Parses expressions with SpEL, checks them at load, and lowers what it can to plain predicates. Not API: it may change in any release. */
@NullMarked
package dev.authz.core.expression.internal;

import org.jspecify.annotations.NullMarked;
