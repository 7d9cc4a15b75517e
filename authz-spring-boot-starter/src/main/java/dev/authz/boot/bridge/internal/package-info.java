/** The one interface through which the other rooms reach Spring Security. The room {@code security} implements it. Not API. */
@NullMarked
package dev.authz.boot.bridge.internal;

import org.jspecify.annotations.NullMarked;
