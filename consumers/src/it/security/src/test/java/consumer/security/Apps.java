package consumer.security;

import consumer.support.App;
import consumer.support.Call;
import java.util.List;
import java.util.stream.Stream;

/** Starts the application with a test's configuration. */
final class Apps {
    private Apps() {}

    static App with(Class<?> configuration, String... settings) {
        return App.start(List.of(SecurityApplication.class, configuration), settings);
    }

    /** What the anonymous caller, zhangsan and lisi get from an API client. */
    static List<Integer> statuses(Call call) {
        call.header("Accept", "application/json");
        return Stream.of("anonymous", "zhangsan", "lisi")
                .map(user -> call.as(user).status())
                .toList();
    }
}
