/** Lists what the application serves. Not API. */
@NullMarked
package dev.authz.boot.route.internal;

import org.jspecify.annotations.NullMarked;
