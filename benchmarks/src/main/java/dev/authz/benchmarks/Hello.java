package dev.authz.benchmarks;

import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** The least that a handler can do. */
@RestController
class Hello {
    @GetMapping("/**")
    String hello() {
        return "hello";
    }
}
