package dev.authz.boot.support;

import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.io.IOException;

/** A filter that puts a header's value in place of the request's URI. */
public record Rewrite(String header) implements Filter {
    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        HttpServletRequest http = (HttpServletRequest) request;
        String uri = http.getHeader(header);
        chain.doFilter(
                uri == null
                        ? http
                        : new HttpServletRequestWrapper(http) {
                            @Override
                            public String getRequestURI() {
                                return uri;
                            }
                        },
                response);
    }
}
