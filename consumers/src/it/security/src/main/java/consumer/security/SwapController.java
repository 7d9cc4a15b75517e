package consumer.security;

import jakarta.servlet.http.HttpServletRequest;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Reads a report as lisi by swapping Spring Security's context, and then shows who the caller is. */
@RestController
class SwapController {
    private final Reports reports;

    SwapController(Reports reports) {
        this.reports = reports;
    }

    @GetMapping("/open/swap/role")
    String thenRole(HttpServletRequest request) {
        return readAsLisi() + " " + request.isUserInRole("r2");
    }

    @GetMapping("/open/swap/call")
    String thenCall() {
        return readAsLisi() + reports.ours();
    }

    @GetMapping("/open/swap/thread")
    String thenOtherThread(HttpServletRequest request) {
        return readAsLisi() + " "
                + CompletableFuture.supplyAsync(() -> request.isUserInRole("r2"))
                        .join();
    }

    @GetMapping("/open/swap/callable")
    Callable<String> thenCallable() {
        String report = readAsLisi();
        return () -> report + reports.ours();
    }

    private String readAsLisi() {
        SecurityContext original = SecurityContextHolder.getContext();
        SecurityContext swapped = SecurityContextHolder.createEmptyContext();
        swapped.setAuthentication(UsernamePasswordAuthenticationToken.authenticated(
                "lisi", null, AuthorityUtils.createAuthorityList("ROLE_r2")));
        SecurityContextHolder.setContext(swapped);
        try {
            return reports.ours();
        } finally {
            SecurityContextHolder.setContext(original);
        }
    }
}
