/** Lists what the application serves. Not API: it may change in any release. */
@NullMarked
package dev.authz.boot.internal.routes;

import org.jspecify.annotations.NullMarked;
