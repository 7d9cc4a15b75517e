/** The annotations that secure methods of beans. */
@NullMarked
package dev.authz.core.method;

import org.jspecify.annotations.NullMarked;
