package consumer.springdoc;

import dev.authz.core.identity.Authentication;
import dev.authz.core.method.PreAuthorize;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

@SpringBootApplication
@RestController
public class Orders {
    @GetMapping("/orders/{id}")
    @PreAuthorize("hasRole('USER')")
    public String order(@PathVariable long id, Authentication caller) {
        return id + " for " + caller.getName();
    }
}
