/** Observes Spring Security's URL rules, and translates them into ours. */
@NullMarked
package dev.authz.boot.security.internal.move;

import org.jspecify.annotations.NullMarked;
