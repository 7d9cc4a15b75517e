/** URL rules, the requests that they govern, and the voter for expressions. */
@NullMarked
package dev.authz.core.web;

import org.jspecify.annotations.NullMarked;
