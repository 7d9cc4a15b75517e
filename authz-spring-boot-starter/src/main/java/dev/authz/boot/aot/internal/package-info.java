/** Prepares authz for Spring's ahead-of-time processing. */
@NullMarked
package dev.authz.boot.aot.internal;

import org.jspecify.annotations.NullMarked;
