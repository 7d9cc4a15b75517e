/** What happens around a decision: the exception for a denial, run-as, checks on results, and events. */
@NullMarked
package dev.authz.core.intercept;

import org.jspecify.annotations.NullMarked;
