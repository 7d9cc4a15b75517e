/** Reads rule sources, and swaps each good version in. Not API. */
@NullMarked
package dev.authz.boot.source.internal;

import org.jspecify.annotations.NullMarked;
