package consumer.moving;

import org.springframework.boot.actuate.autoconfigure.security.servlet.EndpointRequest;
import org.springframework.boot.autoconfigure.security.servlet.PathRequest;
import org.springframework.security.web.util.matcher.RequestMatcher;

final class BootMatchers {
    private BootMatchers() {}

    static RequestMatcher health() {
        return EndpointRequest.to("health");
    }

    static RequestMatcher anyEndpoint() {
        return EndpointRequest.toAnyEndpoint();
    }

    static RequestMatcher staticFiles() {
        return PathRequest.toStaticResources().atCommonLocations();
    }
}
