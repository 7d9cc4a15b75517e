package consumer.moving;

import org.springframework.boot.security.autoconfigure.actuate.web.servlet.EndpointRequest;
import org.springframework.boot.security.autoconfigure.web.servlet.PathRequest;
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
