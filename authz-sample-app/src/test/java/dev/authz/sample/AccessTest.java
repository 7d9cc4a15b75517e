package dev.authz.sample;

import dev.authz.boot.test.AccessFile;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.ApplicationContext;

@SpringBootTest
class AccessTest {
    @Test
    void whoCanReachWhatIsAsCommitted(ApplicationContext context) {
        AccessFile.verify(context);
    }
}
