package dev.authz.sample;

import dev.authz.core.identity.Authentication;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** Handlers with no security code of their own: the rules decide who gets here. */
@RestController
@RequestMapping(path = "/r", produces = "text/plain;charset=UTF-8")
class ResourceController {
    @GetMapping("/r1")
    String r1(Authentication caller) {
        return caller.getName() + " reached r1\n";
    }

    @GetMapping("/r2")
    String r2(Authentication caller) {
        return caller.getName() + " reached r2\n";
    }

    @GetMapping("/vote")
    String vote(Authentication caller) {
        return caller.getName() + " won the vote\n";
    }
}
