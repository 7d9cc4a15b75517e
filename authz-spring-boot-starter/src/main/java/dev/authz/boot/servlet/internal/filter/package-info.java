/** Puts the stages together as one servlet filter. Not API. */
@NullMarked
package dev.authz.boot.servlet.internal.filter;

import org.jspecify.annotations.NullMarked;
