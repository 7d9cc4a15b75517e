/** Who is calling, and what they hold. */
@NullMarked
package dev.authz.core.identity;

import org.jspecify.annotations.NullMarked;
