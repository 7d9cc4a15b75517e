/**
 * The tree that an expression is parsed into, once. Everything else reads this tree, and only this package sees SpEL's. Not
 * API.
 */
@NullMarked
package dev.authz.core.expression.internal.syntax;

import org.jspecify.annotations.NullMarked;
