package consumer.support;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.springframework.boot.test.autoconfigure.web.servlet.WebMvcTest;
import org.springframework.core.annotation.AliasFor;

/** Plain {@code @WebMvcTest}, which is in another package in each Boot line. */
@Retention(RetentionPolicy.RUNTIME)
@WebMvcTest
public @interface WebSlice {
    @AliasFor(annotation = WebMvcTest.class)
    Class<?>[] controllers() default {};
}
