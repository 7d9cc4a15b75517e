/** Applies the application's CORS configuration ahead of the rules. Not API. */
@NullMarked
package dev.authz.boot.servlet.internal.cors;

import org.jspecify.annotations.NullMarked;
