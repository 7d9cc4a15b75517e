package dev.authz.boot.support;

import org.springframework.boot.autoconfigure.AutoConfigurationImportFilter;
import org.springframework.boot.autoconfigure.AutoConfigurationMetadata;
import org.springframework.context.EnvironmentAware;
import org.springframework.core.env.Environment;

/** Keeps a test on Tomcat unless it sets {@code test.container} to jetty, which Boot would otherwise prefer. */
public final class OneContainer implements AutoConfigurationImportFilter, EnvironmentAware {
    private String unwanted;

    @Override
    public void setEnvironment(Environment environment) {
        unwanted = "jetty".equals(environment.getProperty("test.container")) ? ".tomcat." : ".jetty.";
    }

    @Override
    public boolean[] match(String[] configurations, AutoConfigurationMetadata metadata) {
        boolean[] kept = new boolean[configurations.length];
        for (int i = 0; i < kept.length; i++) {
            kept[i] = configurations[i] == null || !configurations[i].contains(unwanted);
        }
        return kept;
    }
}
