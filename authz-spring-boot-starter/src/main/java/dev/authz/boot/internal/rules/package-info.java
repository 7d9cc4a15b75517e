/** Loads, analyses and holds the URL rules in force. Not API: it may change in any release. */
@NullMarked
package dev.authz.boot.internal.rules;

import org.jspecify.annotations.NullMarked;
