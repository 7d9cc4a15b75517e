/** Writes and reads the access file. */
@NullMarked
package dev.authz.boot.test.internal;

import org.jspecify.annotations.NullMarked;
