package consumer.support;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.springframework.boot.test.autoconfigure.web.servlet.AutoConfigureMockMvc;

/** Plain {@code @AutoConfigureMockMvc}, which is in another package in each Boot line. */
@Retention(RetentionPolicy.RUNTIME)
@AutoConfigureMockMvc
public @interface WithMockMvc {}
