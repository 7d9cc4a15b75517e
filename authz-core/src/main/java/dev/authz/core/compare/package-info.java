/** What a change of rules does: who gains access, and who loses it. */
@NullMarked
package dev.authz.core.compare;

import org.jspecify.annotations.NullMarked;
