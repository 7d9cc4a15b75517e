/** A small application that uses authz as any other would. */
@NullMarked
package dev.authz.sample;

import org.jspecify.annotations.NullMarked;
