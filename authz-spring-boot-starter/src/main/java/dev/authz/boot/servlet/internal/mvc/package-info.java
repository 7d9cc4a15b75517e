/** Keeps Spring MVC in step with the rules. Not API. */
@NullMarked
package dev.authz.boot.servlet.internal.mvc;

import org.jspecify.annotations.NullMarked;
