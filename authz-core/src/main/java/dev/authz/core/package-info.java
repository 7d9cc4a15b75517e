/** The engine's entry point for plain Java, without a Spring context. */
@NullMarked
package dev.authz.core;

import org.jspecify.annotations.NullMarked;
