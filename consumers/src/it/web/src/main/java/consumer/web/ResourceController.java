package consumer.web;

import dev.authz.core.identity.Authentication;
import dev.authz.core.method.PreAuthorize;
import org.springframework.web.bind.annotation.CrossOrigin;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
class ResourceController {
    @CrossOrigin("https://app.example")
    @RequestMapping({"/r/r1", "/r/r2", "/r/any", "/open/who", "/owners/{owner}", "/unlisted"})
    String who(Authentication caller) {
        return "reached by " + caller.getName();
    }

    @GetMapping("/open/annotated")
    @PreAuthorize("hasAuthority('r1')")
    String annotated() {
        return "annotated";
    }
}
