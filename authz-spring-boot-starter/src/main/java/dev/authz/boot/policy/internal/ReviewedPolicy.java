package dev.authz.boot.policy.internal;

import dev.authz.core.policy.internal.Policy;
import java.util.List;

/** A policy, with the endpoints that it governs in this application. */
public record ReviewedPolicy(Policy policy, List<CoveredRoute> endpoints) {}
