/** One application's voters and managers, which decide on a requirement. Not API. */
@NullMarked
package dev.authz.core.engine.internal;

import org.jspecify.annotations.NullMarked;
