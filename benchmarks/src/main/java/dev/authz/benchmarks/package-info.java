/** Measures authz beside its peers, in one run. */
@NullMarked
package dev.authz.benchmarks;

import org.jspecify.annotations.NullMarked;
