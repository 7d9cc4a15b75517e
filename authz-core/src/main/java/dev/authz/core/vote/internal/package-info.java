/** What the built-in voters and managers share. Not API. */
@NullMarked
package dev.authz.core.vote.internal;

import org.jspecify.annotations.NullMarked;
