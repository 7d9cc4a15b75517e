package dev.authz.boot.caller.internal;

import dev.authz.boot.bridge.internal.Bridge;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.SecurityContextHolder;
import dev.authz.core.identity.internal.CapturedCaller;
import java.security.Principal;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.http.server.ServerHttpRequest;
import org.springframework.http.server.ServerHttpResponse;
import org.springframework.messaging.Message;
import org.springframework.messaging.MessageChannel;
import org.springframework.messaging.MessageHandler;
import org.springframework.messaging.simp.SimpMessageHeaderAccessor;
import org.springframework.messaging.support.ExecutorChannelInterceptor;
import org.springframework.messaging.support.InterceptableChannel;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.servlet.handler.AbstractUrlHandlerMapping;
import org.springframework.web.socket.WebSocketHandler;
import org.springframework.web.socket.server.HandshakeInterceptor;
import org.springframework.web.socket.server.support.WebSocketHttpRequestHandler;
import org.springframework.web.socket.sockjs.support.SockJsHttpRequestHandler;
import org.springframework.web.socket.sockjs.transport.TransportHandlingSockJsService;

/** Runs the handlers of a STOMP message for that message's user. */
final class StompCaller implements BeanPostProcessor, ExecutorChannelInterceptor, HandshakeInterceptor {
    private static final String AT_HANDSHAKE = StompCaller.class.getName();

    private final ThreadLocal<Deque<CapturedCaller.Exit>> exits = ThreadLocal.withInitial(ArrayDeque::new);
    private final Supplier<Bridge> bridge;

    StompCaller(ObjectProvider<Bridge> bridge) {
        this.bridge = SingletonSupplier.of(bridge::getObject);
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (name.equals("clientInboundChannel") && bean instanceof InterceptableChannel channel) {
            channel.addInterceptor(this);
        } else if (name.equals("stompWebSocketHandlerMapping") && bean instanceof AbstractUrlHandlerMapping mapping) {
            for (Object handler : mapping.getHandlerMap().values()) {
                if (handler instanceof WebSocketHttpRequestHandler direct) {
                    direct.getHandshakeInterceptors().add(this);
                } else if (handler instanceof SockJsHttpRequestHandler sockJs
                        && sockJs.getSockJsService() instanceof TransportHandlingSockJsService service) {
                    service.getHandshakeInterceptors().add(this);
                }
            }
        }
        return bean;
    }

    /** A message has only the handshake's principal, which need not say what its caller holds. */
    @Override
    public boolean beforeHandshake(
            ServerHttpRequest request,
            ServerHttpResponse response,
            WebSocketHandler handler,
            Map<String, Object> attributes) {
        SecurityContextHolder.getAuthentication().ifPresent(caller -> attributes.put(AT_HANDSHAKE, caller));
        return true;
    }

    @Override
    public void afterHandshake(
            ServerHttpRequest request,
            ServerHttpResponse response,
            WebSocketHandler handler,
            @Nullable Exception failure) {}

    @Override
    public Message<?> beforeHandle(Message<?> message, MessageChannel channel, MessageHandler handler) {
        Objects.requireNonNull(exits.get())
                .push(CapturedCaller.of(userOf(message)).enter());
        return message;
    }

    @Override
    public void afterMessageHandled(
            Message<?> message, MessageChannel channel, MessageHandler handler, @Nullable Exception failure) {
        Objects.requireNonNull(exits.get()).pop().close();
    }

    /** Nobody for a principal that the application made up, since that may be a mere id for an anonymous client. */
    private @Nullable Authentication userOf(Message<?> message) {
        Principal user = SimpMessageHeaderAccessor.getUser(message.getHeaders());
        if (user == null) {
            return Authentication.anonymous();
        }
        if (bridge.get().isToken(user)) {
            return bridge.get().callerOf(user);
        }
        Map<String, Object> session = SimpMessageHeaderAccessor.getSessionAttributes(message.getHeaders());
        return session != null
                        && session.get(AT_HANDSHAKE) instanceof Authentication caller
                        && caller.getName().equals(user.getName())
                ? caller
                : null;
    }
}
