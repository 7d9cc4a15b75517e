/** Writes refusals, and keeps protected replies out of shared caches. Not API. */
@NullMarked
package dev.authz.boot.servlet.internal.reply;

import org.jspecify.annotations.NullMarked;
