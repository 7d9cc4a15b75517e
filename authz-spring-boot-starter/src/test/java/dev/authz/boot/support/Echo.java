package dev.authz.boot.support;

import dev.authz.core.identity.Authentication;
import jakarta.servlet.http.HttpServletRequest;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** Answers every path with the method, the URI and the caller, so that any refusal comes from the rules. */
@RestController
public class Echo {
    @RequestMapping("/**")
    String echo(HttpServletRequest request, Authentication caller) {
        return request.getMethod() + " " + request.getRequestURI() + " as " + caller.getName();
    }
}
