/** The workings of identity. Not API. */
@NullMarked
package dev.authz.core.identity.internal;

import org.jspecify.annotations.NullMarked;
