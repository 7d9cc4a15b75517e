/** Reads a servlet request: its path, its caller and its dispatches. Not API. */
@NullMarked
package dev.authz.boot.servlet.internal.request;

import org.jspecify.annotations.NullMarked;
