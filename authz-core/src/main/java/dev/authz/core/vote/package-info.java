/** Voters, the managers that count their votes, and the decision that results. */
@NullMarked
package dev.authz.core.vote;

import org.jspecify.annotations.NullMarked;
