/** Works out which checks a request to an endpoint can meet. */
@NullMarked
package dev.authz.boot.reach.internal;

import org.jspecify.annotations.NullMarked;
