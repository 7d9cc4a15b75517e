/** What the built-in voters and managers share. Not API: it may change in any release. */
@NullMarked
package dev.authz.core.vote.internal;

import org.jspecify.annotations.NullMarked;
