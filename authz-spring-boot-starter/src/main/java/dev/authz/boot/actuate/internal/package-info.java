/** The actuator endpoint with its console, metrics and audit events. Not API. */
@NullMarked
package dev.authz.boot.actuate.internal;

import org.jspecify.annotations.NullMarked;
