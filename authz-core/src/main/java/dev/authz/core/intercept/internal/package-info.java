/** The pipeline that both interceptors delegate to. Not API: it may change in any release. */
@NullMarked
package dev.authz.core.intercept.internal;

import org.jspecify.annotations.NullMarked;
