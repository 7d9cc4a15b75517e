/** Compares two policies by meaning, and puts into words who meets a requirement. */
@NullMarked
package dev.authz.core.compare.internal;

import org.jspecify.annotations.NullMarked;
