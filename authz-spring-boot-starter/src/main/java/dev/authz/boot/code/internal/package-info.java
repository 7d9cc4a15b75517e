/** Reads what the methods of the application's classes call. */
@NullMarked
package dev.authz.boot.code.internal;

import org.jspecify.annotations.NullMarked;
