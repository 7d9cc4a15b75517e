/** Has real and imagined requests decided, and answers a denial. Not API. */
@NullMarked
package dev.authz.boot.servlet.internal.decision;

import org.jspecify.annotations.NullMarked;
