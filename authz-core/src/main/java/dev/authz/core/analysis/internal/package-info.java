/** Finds rules that cannot apply, and which rules govern which endpoints. Not API: it may change in any release. */
@NullMarked
package dev.authz.core.analysis.internal;

import org.jspecify.annotations.NullMarked;
