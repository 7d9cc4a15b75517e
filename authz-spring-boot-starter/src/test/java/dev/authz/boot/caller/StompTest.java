package dev.authz.boot.caller;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.support.App;
import dev.authz.boot.support.Users;
import dev.authz.core.intercept.AccessDeniedException;
import dev.authz.core.method.PreAuthorize;
import java.security.Principal;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.http.server.ServerHttpRequest;
import org.springframework.messaging.handler.annotation.MessageExceptionHandler;
import org.springframework.messaging.handler.annotation.MessageMapping;
import org.springframework.messaging.simp.stomp.StompSession;
import org.springframework.messaging.simp.stomp.StompSessionHandlerAdapter;
import org.springframework.stereotype.Controller;
import org.springframework.web.socket.WebSocketHandler;
import org.springframework.web.socket.WebSocketHttpHeaders;
import org.springframework.web.socket.client.WebSocketClient;
import org.springframework.web.socket.client.standard.StandardWebSocketClient;
import org.springframework.web.socket.config.annotation.EnableWebSocketMessageBroker;
import org.springframework.web.socket.config.annotation.StompEndpointRegistry;
import org.springframework.web.socket.config.annotation.WebSocketMessageBrokerConfigurer;
import org.springframework.web.socket.messaging.WebSocketStompClient;
import org.springframework.web.socket.server.support.DefaultHandshakeHandler;
import org.springframework.web.socket.sockjs.client.RestClientXhrTransport;
import org.springframework.web.socket.sockjs.client.SockJsClient;

class StompTest {
    private static final BlockingQueue<String> outcomes = new LinkedBlockingQueue<>();

    @AutoClose
    private static final App app =
            App.start(Users.YAML + "authz.rules: [{path: /**, access: permitAll}]", Broker.class, Chat.class);

    @EnableWebSocketMessageBroker
    static class Broker implements WebSocketMessageBrokerConfigurer {
        @Override
        public void registerStompEndpoints(StompEndpointRegistry registry) {
            registry.addEndpoint("/plain");
            registry.addEndpoint("/sock").withSockJS();
            registry.addEndpoint("/ids").setHandshakeHandler(new DefaultHandshakeHandler() {
                @Override
                protected Principal determineUser(
                        ServerHttpRequest request, WebSocketHandler handler, Map<String, Object> attributes) {
                    return () -> "made-up";
                }
            });
        }
    }

    @Controller
    static class Chat {
        @MessageMapping("/purge")
        @PreAuthorize("hasRole('ADMIN')")
        void purge() {
            outcomes.add("granted");
        }

        @MessageMapping("/say")
        @PreAuthorize("authenticated")
        void say() {
            outcomes.add("granted");
        }

        @MessageExceptionHandler
        void denied(AccessDeniedException denial) {
            outcomes.add("denied");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "plain, admin, granted, granted",
        "plain, user, denied, granted",
        "plain, nobody, denied, denied",
        "sock, admin, granted, granted",
        "sock, user, denied, granted",
        "ids, nobody, denied, denied"
    })
    void aHandlerIsJudgedForTheMessagesUser(String endpoint, String user, String purge, String say) throws Exception {
        WebSocketClient transport = endpoint.equals("sock")
                ? new SockJsClient(List.of(new RestClientXhrTransport()))
                : new StandardWebSocketClient();
        WebSocketHttpHeaders headers = new WebSocketHttpHeaders();
        headers.setBasicAuth(user, "pw");
        StompSession session = new WebSocketStompClient(transport)
                .connectAsync(
                        "ws://127.0.0.1:" + app.port() + "/" + endpoint, headers, new StompSessionHandlerAdapter() {})
                .get(1, TimeUnit.MINUTES);
        try {
            session.send("/purge", new byte[0]);
            assertThat(outcomes.poll(1, TimeUnit.MINUTES)).isEqualTo(purge);
            session.send("/say", new byte[0]);
            assertThat(outcomes.poll(1, TimeUnit.MINUTES)).isEqualTo(say);
        } finally {
            session.disconnect();
        }
    }
}
