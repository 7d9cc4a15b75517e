package dev.authz.boot.internal.settings;

import java.util.List;

/** The keys of one user. The configuration metadata names this type, and IDEs complete from it. */
public record UserKeys(String name, String password, List<String> authorities, List<String> roles) {}
