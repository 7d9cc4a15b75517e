/** Enforces annotations on the methods of beans. Not API. */
@NullMarked
package dev.authz.boot.method.internal;

import org.jspecify.annotations.NullMarked;
