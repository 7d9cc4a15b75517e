package dev.authz.core.analysis.internal;

/** A piece of configuration text and where it was written, such as {@code application.yml:12}. */
public record Located(String text, String place) {}
