package consumer.security;

import dev.authz.core.identity.Authentication;
import dev.authz.core.method.PreAuthorize;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
class ResourceController {
    @RequestMapping({
        "/r/r1",
        "/r/r2",
        "/r/any",
        "/r/fully",
        "/r/named",
        "/open/who",
        "/api/read",
        "/api/tenants/{tenant}"
    })
    String who(Authentication caller) {
        return "reached by " + caller.getName();
    }

    @GetMapping("/r/theirs")
    String theirs(org.springframework.security.core.Authentication theirs) {
        return theirs.getClass().getSimpleName();
    }

    @GetMapping("/open/annotated")
    @PreAuthorize("hasRole('r2')")
    String annotated() {
        return "annotated";
    }
}
