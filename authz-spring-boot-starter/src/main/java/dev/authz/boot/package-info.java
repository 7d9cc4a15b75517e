/** The starter's entry point for Spring Boot. */
@NullMarked
package dev.authz.boot;

import org.jspecify.annotations.NullMarked;
