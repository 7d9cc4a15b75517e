/** Rules that change while the application runs. */
@NullMarked
package dev.authz.boot.source;

import org.jspecify.annotations.NullMarked;
