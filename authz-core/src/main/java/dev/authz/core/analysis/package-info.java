/** What the checks before traffic have to say about a configuration. */
@NullMarked
package dev.authz.core.analysis;

import org.jspecify.annotations.NullMarked;
