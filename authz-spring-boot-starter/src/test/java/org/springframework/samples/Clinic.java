package org.springframework.samples;

import dev.authz.core.method.Secured;

/** Spring's sample applications, where people first try a starter, live in packages like this one. */
public class Clinic {
    @Secured("ROLE_A")
    public void admit() {}
}
