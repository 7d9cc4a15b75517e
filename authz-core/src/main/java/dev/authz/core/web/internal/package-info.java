/** A request without a servlet, and how expressions read a request. Not API. */
@NullMarked
package dev.authz.core.web.internal;

import org.jspecify.annotations.NullMarked;
