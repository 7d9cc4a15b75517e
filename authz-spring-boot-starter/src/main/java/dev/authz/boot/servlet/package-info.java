/** What a servlet application may see of authz, and replace with a bean. */
@NullMarked
package dev.authz.boot.servlet;

import org.jspecify.annotations.NullMarked;
