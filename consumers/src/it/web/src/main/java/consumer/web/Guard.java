package consumer.web;

import org.springframework.stereotype.Component;

/** The bean that a rule calls. */
@Component
public class Guard {
    public boolean owns(String name, String owner) {
        return name.equals(owner);
    }
}
