/** Reads settings and rules as people type them, and keeps the place of each. Boot's binder would lose the places,
 * split patterns at commas and stop at the first fault. Not API. */
@NullMarked
package dev.authz.boot.settings.internal;

import org.jspecify.annotations.NullMarked;
