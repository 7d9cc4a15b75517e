package dev.authz.boot.settings.internal;

import java.util.List;

/** The keys of one user. The configuration metadata names this type, and IDEs complete from it. */
public record UserKeys(String name, String password, List<String> authorities, List<String> roles) {}
