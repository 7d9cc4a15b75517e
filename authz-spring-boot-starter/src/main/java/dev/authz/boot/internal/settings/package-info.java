/** Reads settings and rules as people type them, and keeps the place of each. Boot's binder would lose the places, split patterns at commas and stop at the first fault. */
@NullMarked
package dev.authz.boot.internal.settings;

import org.jspecify.annotations.NullMarked;
