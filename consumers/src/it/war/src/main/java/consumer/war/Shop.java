package consumer.war;

import dev.authz.core.method.PostAuthorize;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.actuate.audit.AuditEventRepository;
import org.springframework.boot.actuate.audit.InMemoryAuditEventRepository;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.web.servlet.support.SpringBootServletInitializer;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Component;
import org.springframework.stereotype.Service;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/** Runs in an outside Tomcat, and by itself with the code that AOT processing generates. */
// Tomcat would take the subclass that AOT processing generates for a second application.
@SpringBootApplication(proxyBeanMethods = false)
@RestController
public class Shop extends SpringBootServletInitializer {
    public record Order(String owner) {}

    @Component("guard")
    public static class Guard {
        public boolean admits(String name) {
            return name.equals("admin");
        }
    }

    @Service
    public static class Orders {
        @PostAuthorize("returnObject.owner == authentication.name")
        public Order of(String owner) {
            return new Order(owner);
        }
    }

    @Autowired
    private Orders orders;

    public static void main(String[] arguments) {
        SpringApplication.run(Shop.class, arguments);
    }

    @Bean
    AuditEventRepository audit() {
        return new InMemoryAuditEventRepository();
    }

    @GetMapping("/open/orders/{owner}")
    Order order(@PathVariable String owner) {
        return orders.of(owner);
    }

    @GetMapping("/open/broken")
    void broken() {
        throw new IllegalStateException("broken on purpose");
    }
}
