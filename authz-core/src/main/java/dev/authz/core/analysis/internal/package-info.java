/** Collects faults with the places where they were written. Not API. */
@NullMarked
package dev.authz.core.analysis.internal;

import org.jspecify.annotations.NullMarked;
