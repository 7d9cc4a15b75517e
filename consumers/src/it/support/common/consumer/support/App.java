package consumer.support;

import java.util.List;
import java.util.stream.Stream;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;

/** A running application, on a loopback port if it has a server. */
public record App(ConfigurableApplicationContext context) implements AutoCloseable {
    public static App start(Class<?> source, String... settings) {
        return start(List.of(source), settings);
    }

    public static App start(List<Class<?>> sources, String... settings) {
        String[] arguments = Stream.concat(
                        Stream.of(
                                "server.address=127.0.0.1",
                                "server.port=0",
                                "server.shutdown=immediate",
                                "spring.main.banner-mode=off"),
                        Stream.of(settings))
                .map(setting -> "--" + setting)
                .toArray(String[]::new);
        return new App(new SpringApplicationBuilder(sources.toArray(Class<?>[]::new))
                .registerShutdownHook(false)
                .run(arguments));
    }

    public Call get(String target) {
        return new Call(port("server"), target);
    }

    public Call management(String target) {
        return new Call(port("management"), target);
    }

    private int port(String name) {
        return context.getEnvironment().getRequiredProperty("local." + name + ".port", Integer.class);
    }

    @Override
    public void close() {
        context.close();
    }
}
