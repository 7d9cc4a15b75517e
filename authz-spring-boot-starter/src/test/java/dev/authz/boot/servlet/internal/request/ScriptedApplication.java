package dev.authz.boot.servlet.internal.request;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.servlet.IdentityResolver;
import dev.authz.boot.support.App;
import dev.authz.boot.support.WithSpringSecurity;
import dev.authz.core.identity.Authentication;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.security.authentication.AnonymousAuthenticationToken;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.concurrent.DelegatingSecurityContextCallable;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.authentication.AnonymousAuthenticationFilter;
import org.springframework.security.web.authentication.logout.SecurityContextLogoutHandler;
import org.springframework.security.web.context.HttpSessionSecurityContextRepository;
import org.springframework.security.web.context.NullSecurityContextRepository;
import org.springframework.security.web.context.SecurityContextRepository;

/**
 * A real server whose one servlet carries out a script in a request, and reports what happened. Each token has a name of its own,
 * such as {@code filter1}, {@code login2} or {@code swap3}, so a caller's name tells which token counted.
 */
final class ScriptedApplication implements AutoCloseable {
    static final String NOBODY = "nobody";
    static final String NARROWED = "-narrowed";

    enum Step {
        ASK,
        /** On another thread, which holds a stranger's token. */
        ASK_ELSEWHERE,
        LOGIN,
        LOGOUT,
        LOGOUT_ELSEWHERE,
        LOGOUT_HANDLER,
        SWAP,
        /** Swaps to another token for the same user, which has the role NARROW. Each user gets only one. */
        NARROW,
        CLEAR,
        /** Goes back to the context before this dispatch's latest SWAP, NARROW or CLEAR that is not yet undone. */
        RESTORE,
        SAVE,
        FORWARD,
        ASYNC_DISPATCH,
        ERROR_PAGE,
        /** The request arrives. No script has this step, but each report begins with it. */
        ARRIVE
    }

    /** When a filter signs in a request that has no token. Remember-me does so on every dispatch. */
    enum SignIn {
        NEVER,
        ONCE,
        EVERY_DISPATCH
    }

    /** A request. If its chain saves contexts, a later dispatch starts with the last that was saved. */
    record Script(SignIn signIn, boolean savesContext, List<Step> steps) {}

    /**
     * A step that was taken.
     *
     * @param before the token that Spring Security held on the dispatching thread before the step
     * @param after the same after the step. A name that begins with {@link #NOBODY} is an anonymous token, or none
     * @param emptied whether the context that the dispatch began with had lost its token after the step
     * @param caller whom authz named, if the step asked
     */
    record Event(
            Step step,
            String before,
            String after,
            boolean emptied,
            @Nullable String caller) {}

    private final App app;

    ScriptedApplication(boolean chain, boolean resolver) {
        List<Class<?>> sources = new ArrayList<>(List.of(Stage.class, chain ? Chain.class : NoChain.class));
        if (resolver) {
            sources.add(Resolver.class);
        }
        app = App.start("""
                spring.web.error.path: /script
                authz.rules: [{path: /**, access: permitAll}]
                """, sources.toArray(Class<?>[]::new));
    }

    List<Event> run(Script script) {
        Run run = new Run(script);
        app.bean(Stage.class).run = run;
        app.get("/script?savesContext=" + script.savesContext()).send();
        assertThat(run.failure).as("failure in %s", script).isNull();
        assertThat(run.steps.hasNext()).as("steps are left of %s", script).isFalse();
        return run.events;
    }

    @Override
    public void close() {
        app.close();
    }

    private static SecurityContext contextOf(String name, String... authorities) {
        return new SecurityContextImpl(new TestingAuthenticationToken(name, "", authorities));
    }

    static class Stage {
        volatile Run run;

        @Bean
        ServletRegistrationBean<HttpServlet> scripted() {
            return new ServletRegistrationBean<>(
                    new HttpServlet() {
                        @Override
                        protected void service(HttpServletRequest request, HttpServletResponse response) {
                            run.goOn(request, response);
                        }
                    },
                    "/script");
        }
    }

    @Import(WithSpringSecurity.class)
    static class Chain {
        @Bean
        SecurityFilterChain saving(HttpSecurity http, Stage stage) {
            http.securityMatcher(request -> Boolean.parseBoolean(request.getParameter("savesContext")));
            return chain(http, stage, new HttpSessionSecurityContextRepository());
        }

        @Bean
        SecurityFilterChain forgetting(HttpSecurity http, Stage stage) {
            return chain(http, stage, new NullSecurityContextRepository());
        }

        private static SecurityFilterChain chain(HttpSecurity http, Stage stage, SecurityContextRepository contexts) {
            Filter signIn = (request, response, chain) -> {
                stage.run.filter(request.getDispatcherType());
                chain.doFilter(request, response);
            };
            return http.authenticationManager(
                            login -> contextOf(login.getName()).getAuthentication())
                    .securityContext(context -> context.securityContextRepository(contexts))
                    .addFilterBefore(signIn, AnonymousAuthenticationFilter.class)
                    .build();
        }
    }

    static class NoChain {
        @Bean
        FilterRegistrationBean<Filter> signIn(Stage stage) {
            FilterRegistrationBean<Filter> registration = new FilterRegistrationBean<>((request, response, chain) -> {
                DispatcherType type = request.getDispatcherType();
                boolean outermost = !stage.run.forwarding;
                stage.run.filter(type);
                try {
                    chain.doFilter(request, response);
                } finally {
                    if (outermost) {
                        SecurityContextHolder.clearContext();
                    }
                }
            });
            registration.setDispatcherTypes(EnumSet.allOf(DispatcherType.class));
            registration.setOrder(-100);
            return registration;
        }
    }

    static class Resolver {
        @Bean
        IdentityResolver fromTheContext() {
            return request -> Optional.ofNullable(
                            SecurityContextHolder.getContext().getAuthentication())
                    .filter(token -> !(token instanceof AnonymousAuthenticationToken))
                    .map(token -> Authentication.of(
                            token.getName(), AuthorityUtils.authorityListToSet(token.getAuthorities())));
        }
    }

    /** One request on its way through the script. */
    private static final class Run {
        private final Script script;
        private final Iterator<Step> steps;
        private final List<Event> events = new ArrayList<>();
        private final Deque<SecurityContext> replaced = new ArrayDeque<>();
        private final IdentityHashMap<Object, String> anonymousTokens = new IdentityHashMap<>();
        private final Set<String> narrowed = new HashSet<>();
        private SecurityContext atDispatch;
        private Step step = Step.ARRIVE;
        private String before = NOBODY;
        private int tokens;
        private boolean forwarding;
        private volatile @Nullable Throwable failure;

        Run(Script script) {
            this.script = script;
            this.steps = script.steps().iterator();
        }

        void filter(DispatcherType type) {
            boolean signsIn = script.signIn() == SignIn.EVERY_DISPATCH
                    || (script.signIn() == SignIn.ONCE && type == DispatcherType.REQUEST);
            if (signsIn && SecurityContextHolder.getContext().getAuthentication() == null) {
                SecurityContextHolder.setContext(contextOf(newName("filter")));
            }
        }

        void goOn(HttpServletRequest request, HttpServletResponse response) {
            if (!forwarding) {
                atDispatch = SecurityContextHolder.getContext();
                replaced.clear();
            }
            forwarding = false;
            report(null);
            try {
                boolean handedOver = false;
                while (!handedOver && steps.hasNext()) {
                    step = steps.next();
                    before = onThread();
                    handedOver = take(request, response);
                }
            } catch (Exception | AssertionError e) {
                failure = e;
            }
        }

        /** Takes one step, and says whether that hands the rest of the script to another dispatch. */
        private boolean take(HttpServletRequest request, HttpServletResponse response) throws Exception {
            String caller = null;
            switch (step) {
                case ASK -> caller = ask(request);
                case ASK_ELSEWHERE -> caller = elsewhere(() -> callerOf(request));
                case LOGIN -> {
                    try {
                        request.login(newName("login"), "pw");
                    } catch (ServletException refused) {
                        // Spring Security refuses while somebody is signed in, and the container has no users.
                        return false;
                    }
                }
                case LOGOUT -> request.logout();
                case LOGOUT_ELSEWHERE ->
                    elsewhere(() -> {
                        request.logout();
                        return null;
                    });
                case LOGOUT_HANDLER -> new SecurityContextLogoutHandler().logout(request, response, null);
                case SWAP -> replaceContext(contextOf(newName("swap")));
                case NARROW -> {
                    if (!before.startsWith(NOBODY) && !before.endsWith(NARROWED) && narrowed.add(before)) {
                        replaceContext(contextOf(before, "ROLE_NARROW"));
                    }
                }
                case CLEAR -> replaceContext(new SecurityContextImpl());
                case RESTORE -> Optional.ofNullable(replaced.poll()).ifPresent(SecurityContextHolder::setContext);
                case SAVE ->
                    new HttpSessionSecurityContextRepository()
                            .saveContext(SecurityContextHolder.getContext(), request, response);
                case FORWARD -> {
                    forwarding = true;
                    request.getRequestDispatcher("/script").forward(request, response);
                    return true;
                }
                case ASYNC_DISPATCH -> {
                    request.startAsync().dispatch("/script");
                    return true;
                }
                case ERROR_PAGE -> {
                    response.sendError(409);
                    return true;
                }
                case ARRIVE -> throw new IllegalArgumentException("A request arrives only once");
            }
            report(caller);
            return false;
        }

        private static String ask(HttpServletRequest request) {
            String caller = dev.authz.core.identity.SecurityContextHolder.getAuthentication()
                    .filter(Authentication::isAuthenticated)
                    .map(Authentication::getName)
                    .orElse(NOBODY);
            assertThat(Objects.toString(request.getRemoteUser(), NOBODY)).isEqualTo(caller);
            return callerOf(request);
        }

        private static String callerOf(HttpServletRequest request) {
            return Objects.toString(request.getRemoteUser(), NOBODY) + (request.isUserInRole("NARROW") ? NARROWED : "");
        }

        private static @Nullable String elsewhere(Callable<@Nullable String> work) throws Exception {
            FutureTask<@Nullable String> task =
                    new FutureTask<>(new DelegatingSecurityContextCallable<>(work, contextOf("stranger")));
            new Thread(task).start();
            return task.get();
        }

        private void replaceContext(SecurityContext context) {
            replaced.push(SecurityContextHolder.getContext());
            SecurityContextHolder.setContext(context);
        }

        private String newName(String origin) {
            return origin + ++tokens;
        }

        private String onThread() {
            var token = SecurityContextHolder.getContext().getAuthentication();
            if (token instanceof AnonymousAuthenticationToken) {
                return anonymousTokens.computeIfAbsent(token, each -> NOBODY + anonymousTokens.size());
            }
            return token == null
                    ? NOBODY
                    : token.getName() + (token.getAuthorities().isEmpty() ? "" : NARROWED);
        }

        private void report(@Nullable String caller) {
            events.add(new Event(step, before, onThread(), atDispatch.getAuthentication() == null, caller));
        }
    }
}
