package dev.authz.boot.servlet;

import org.eclipse.jetty.ee11.servlet.ServletHandler;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.server.Connector;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.springframework.boot.jetty.JettyServerCustomizer;
import org.springframework.boot.tomcat.TomcatConnectorCustomizer;
import org.springframework.context.annotation.Bean;

/** Turns off as many of each container's own checks of a URI as it lets one turn off. */
class LenientContainers {
    @Bean
    TomcatConnectorCustomizer lenientTomcat() {
        return connector -> {
            connector.setAllowBackslash(true);
            connector.setEncodedSolidusHandling("decode");
            connector.setEncodedReverseSolidusHandling("decode");
            connector.setRejectSuspiciousURIs(false);
            connector.setProperty("relaxedPathChars", "\"<>[\\]^`{|}");
        };
    }

    @Bean
    JettyServerCustomizer lenientJetty() {
        return server -> {
            for (Connector connector : server.getConnectors()) {
                connector
                        .getConnectionFactory(HttpConnectionFactory.class)
                        .getHttpConfiguration()
                        .setUriCompliance(UriCompliance.UNSAFE);
            }
            server.getDescendant(ServletHandler.class).setDecodeAmbiguousURIs(true);
        };
    }
}
