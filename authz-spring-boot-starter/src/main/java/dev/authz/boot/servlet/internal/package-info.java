/** Enforces decisions on servlet requests. Not API: it may change in any release. */
@NullMarked
package dev.authz.boot.servlet.internal;

import org.jspecify.annotations.NullMarked;
