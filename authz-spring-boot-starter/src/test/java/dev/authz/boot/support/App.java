package dev.authz.boot.support;

import dev.authz.boot.servlet.internal.reply.Causes;
import dev.authz.core.analysis.InvalidConfigurationException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Configuration;
import org.springframework.util.FileSystemUtils;

/** A real application on a loopback port, configured by the text of an application.yml. */
public final class App implements AutoCloseable {
    private final ConfigurableApplicationContext context;
    private final Path folder;

    private App(ConfigurableApplicationContext context, Path folder) {
        this.context = context;
        this.folder = folder;
    }

    @Configuration(proxyBeanMethods = false)
    @EnableAutoConfiguration
    static class Base {}

    /** Starts an application made of these classes. Nothing is found by scanning, and it has a database only if it sets one up. */
    public static App start(String yaml, Class<?>... sources) {
        return start("application.yml", yaml.getBytes(StandardCharsets.UTF_8), List.of(), sources);
    }

    public static App start(String fileName, byte[] content, List<String> arguments, Class<?>... sources) {
        try {
            Path folder = Files.createTempDirectory("authz");
            try {
                Files.write(folder.resolve(fileName), content);
                List<String> all = new ArrayList<>(List.of(
                        "--spring.config.location=file:" + folder + "/",
                        "--server.address=127.0.0.1",
                        "--server.port=0",
                        "--server.shutdown=immediate",
                        "--spring.main.banner-mode=off"));
                if (!new String(content, StandardCharsets.UTF_8).contains("spring.datasource")) {
                    all.add(
                            "--spring.autoconfigure.exclude=org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration");
                }
                all.addAll(arguments);
                SpringApplicationBuilder builder = new SpringApplicationBuilder(sources)
                        .sources(Base.class)
                        .registerShutdownHook(false);
                return new App(builder.run(all.toArray(String[]::new)), folder);
            } catch (RuntimeException e) {
                FileSystemUtils.deleteRecursively(folder);
                throw e;
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The report with which such an application refuses to start. */
    public static String refusal(String yaml, Class<?>... sources) {
        try {
            start(yaml, sources).close();
        } catch (RuntimeException e) {
            InvalidConfigurationException refused = Causes.find(e, InvalidConfigurationException.class);
            if (refused == null) {
                throw e;
            }
            return refused.getMessage();
        }
        throw new AssertionError("The application started");
    }

    public ConfigurableApplicationContext context() {
        return context;
    }

    public <T> T bean(Class<T> type) {
        return context.getBean(type);
    }

    public int port() {
        return context.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
    }

    public Call get(String target) {
        return call("GET", target);
    }

    public Call call(String method, String target) {
        return new Call(port(), method, target);
    }

    @Override
    public void close() throws UncheckedIOException {
        context.close();
        FileSystemUtils.deleteRecursively(folder.toFile());
    }
}
