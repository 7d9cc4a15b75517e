/** What an expression can reach: the application, the invocation and the vocabulary. Not API. */
@NullMarked
package dev.authz.core.expression.internal;

import org.jspecify.annotations.NullMarked;
