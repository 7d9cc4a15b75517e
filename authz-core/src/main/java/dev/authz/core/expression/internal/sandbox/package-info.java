/** What a rule may do while it runs. Not API. */
@NullMarked
package dev.authz.core.expression.internal.sandbox;

import org.jspecify.annotations.NullMarked;
