/** Where the built-in login finds its users. */
@NullMarked
package dev.authz.boot.login;

import org.jspecify.annotations.NullMarked;
