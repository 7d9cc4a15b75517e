package dev.authz.boot.servlet.internal.filter;

import dev.authz.boot.bridge.internal.Bridge;
import dev.authz.boot.servlet.internal.request.FilterStage;
import dev.authz.boot.servlet.internal.request.RequestState;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.util.function.SingletonSupplier;

/** The one servlet filter, which runs the stages in order on every kind of dispatch. */
public final class AuthzFilter implements Filter {

    private static final String DECIDED = AuthzFilter.class.getName();

    // Filters are made while the container starts, which is too early to make the application's voters.
    private final Supplier<FilterStage[]> stages;

    AuthzFilter(Supplier<List<FilterStage>> stages) {
        this.stages = SingletonSupplier.of(() -> stages.get().toArray(FilterStage[]::new));
    }

    /** A dispatch that was decided in a chain, and whether a later filter has since changed its caller. */
    private record DecidedInChain(List<Object> dispatch, BooleanSupplier tokenChanged) {}

    /** The same stages, to stand inside a chain of Spring Security's. The usual filter then lets that dispatch pass. */
    public static Filter inChain(Supplier<List<FilterStage>> stages, Supplier<Bridge> bridge) {

        FilterStage mark = (request, response, next) -> {
            Object token = bridge.get().token();
            BooleanSupplier tokenChanged =
                    () -> !Objects.equals(token, bridge.get().token());
            request.setAttribute(DECIDED, new DecidedInChain(dispatchOf(request), tokenChanged));
            try {
                next.proceed(request, response);
            } finally {
                request.removeAttribute(DECIDED);
            }
        };
        return new AuthzFilter(
                () -> Stream.concat(stages.get().stream(), Stream.of(mark)).toList());
    }

    private static List<Object> dispatchOf(HttpServletRequest request) {
        return Arrays.asList(
                request.getDispatcherType(),
                request.getMethod(),
                request.getRequestURI(),
                request.getAttribute(RequestDispatcher.INCLUDE_REQUEST_URI));
    }

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        HttpServletRequest http = (HttpServletRequest) request;
        if (http.getAttribute(DECIDED) instanceof DecidedInChain decided
                && decided.dispatch().equals(dispatchOf(http))) {
            http.removeAttribute(DECIDED);
            if (!decided.tokenChanged().getAsBoolean()) {
                chain.doFilter(request, response);
                return;
            }
            RequestState.of(http).admitted().forget();
        }
        new RemainingStages(stages.get(), chain).proceed(http, (HttpServletResponse) response);
    }

    private static final class RemainingStages implements FilterStage.Next {
        private final FilterStage[] stages;
        private final FilterChain chain;
        private int position;

        RemainingStages(FilterStage[] stages, FilterChain chain) {
            this.stages = stages;
            this.chain = chain;
        }

        @Override
        public void proceed(HttpServletRequest request, HttpServletResponse response)
                throws IOException, ServletException {
            if (position < stages.length) {
                stages[position++].handle(request, response, this);
            } else {
                chain.doFilter(request, response);
            }
        }
    }
}
