/** Analyses rules: finds those that are never reached or that nobody can meet. Not API. */
@NullMarked
package dev.authz.core.lint.internal;

import org.jspecify.annotations.NullMarked;
