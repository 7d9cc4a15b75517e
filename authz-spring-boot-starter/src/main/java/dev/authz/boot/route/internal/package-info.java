/** Lists what the application serves. {@code ApplicationRoutes} and {@code Route} need no servlets; most of the rest reads Spring MVC. Not API. */
@NullMarked
package dev.authz.boot.route.internal;

import org.jspecify.annotations.NullMarked;
