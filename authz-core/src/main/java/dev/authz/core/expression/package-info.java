/** What an application supplies to expressions. */
@NullMarked
package dev.authz.core.expression;

import org.jspecify.annotations.NullMarked;
