/** For an application's tests: choosing the caller, and asserting what the rules allow. It needs spring-test. */
@NullMarked
package dev.authz.boot.test;

import org.jspecify.annotations.NullMarked;
