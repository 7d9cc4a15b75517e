package dev.authz.boot.servlet;

import dev.authz.core.web.WebInvocation;
import jakarta.servlet.http.HttpServletRequest;

/** A servlet request that is being decided. Do not keep its request beyond the decision. */
public interface FilterInvocation extends WebInvocation {
    @Override
    HttpServletRequest getRequest();
}
