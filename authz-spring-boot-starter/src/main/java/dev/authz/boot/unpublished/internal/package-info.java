/**
 * Everything that relies on what a library does not publish: a private field, the name of a private class, a stack frame or
 * the text of a {@code toString()}. Each class covers one part of a library, and has a {@code Proof} that it still reads that
 * part rightly. Not API.
 */
@NullMarked
package dev.authz.boot.unpublished.internal;

import org.jspecify.annotations.NullMarked;
