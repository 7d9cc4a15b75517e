/** Safe wording, spelling hints, and the limits on size and work. Not API. */
@NullMarked
package dev.authz.core.text.internal;

import org.jspecify.annotations.NullMarked;
