/** Rules as written and as compiled, and the index that finds the one for a request. Not API. */
@NullMarked
package dev.authz.core.rule.internal;

import org.jspecify.annotations.NullMarked;
