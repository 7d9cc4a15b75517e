/** The built-in login: HTTP Basic, a form, logout and the cross-site check. Not API. */
@NullMarked
package dev.authz.boot.login.internal;

import org.jspecify.annotations.NullMarked;
