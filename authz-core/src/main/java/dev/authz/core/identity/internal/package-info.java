/** The workings of identity. Not API: it may change in any release. */
@NullMarked
package dev.authz.core.identity.internal;

import org.jspecify.annotations.NullMarked;
