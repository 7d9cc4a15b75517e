/** The pipeline that both interceptors delegate to. Not API. */
@NullMarked
package dev.authz.core.intercept.internal;

import org.jspecify.annotations.NullMarked;
