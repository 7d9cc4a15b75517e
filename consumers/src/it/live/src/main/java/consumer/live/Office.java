package consumer.live;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@SpringBootApplication(proxyBeanMethods = false)
@RestController
public class Office {
    @Entity(name = "note")
    public static class Note {
        @Id
        public long id;
    }

    @GetMapping("/reports")
    void reports() {}
}
