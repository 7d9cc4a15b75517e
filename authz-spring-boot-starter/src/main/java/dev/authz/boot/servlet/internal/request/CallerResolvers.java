package dev.authz.boot.servlet.internal.request;

import dev.authz.boot.bridge.internal.Bridge;
import dev.authz.boot.engine.internal.StartupStep;
import dev.authz.boot.servlet.IdentityResolver;
import dev.authz.boot.settings.internal.Settings;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.internal.IdentityAccess;
import dev.authz.core.intercept.AuthenticationManager;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.Objects;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** The ways in which this application identifies callers. */
public final class CallerResolvers implements StartupStep {
    private static final Log log = LogFactory.getLog(CallerResolvers.class);

    private final boolean alwaysReauthenticate;
    private final boolean builtIn;
    private final String hintForMissing;
    private final List<IdentityResolver> resolvers;
    private final ContainerResolver container;
    private final Bridge bridge;
    private final @Nullable AuthenticationManager manager;

    public CallerResolvers(
            Settings settings,
            Engine engine,
            List<IdentityResolver> own,
            LoginHooks signIn,
            Bridge bridge,
            @Nullable AuthenticationManager ownManager) {
        this.bridge = bridge;
        this.hintForMissing = engine.environment().beans().hintForMissing();
        this.alwaysReauthenticate = settings.alwaysReauthenticate();
        this.manager = ownManager != null ? ownManager : signIn.authenticationManager();
        this.builtIn = own.isEmpty();
        if (!builtIn && !signIn.resolvers().isEmpty()) {
            log.warn(
                    "An IdentityResolver bean replaces the session and HTTP Basic, so the built-in login signs nobody in."
                            + " Remove authz.users and any UserLookup bean, or the resolver.");
        }
        this.resolvers = builtIn ? signIn.resolvers() : own;
        this.container = new ContainerResolver(engine);
    }

    @Override
    public void check(Faults faults) {
        if (alwaysReauthenticate && manager == null) {
            faults.add(
                    "authz.always-reauthenticate",
                    "true",
                    "There is nowhere to look callers up again. Declare a bean of type "
                            + AuthenticationManager.class.getName() + ", or use the built-in login." + hintForMissing);
        }
    }

    /** Whether another token means another caller. It does not once an IdentityResolver bean names the callers. */
    boolean followTokens() {
        return builtIn;
    }

    Bridge bridge() {
        return bridge;
    }

    /**
     * Names the caller for a token, or for a request that has none.
     *
     * @param tokenSays the token as a caller, where tokens are followed
     * @param credentialsSpent whether the request has signed out, so that the built-in login must not read its credentials again
     */
    Authentication resolve(
            HttpServletRequest request,
            @Nullable Object token,
            @Nullable Authentication tokenSays,
            boolean credentialsSpent) {
        Authentication chosen = TestCaller.of(request);
        if (chosen != null) {
            return chosen;
        }
        Authentication caller =
                builtIn ? askBuiltIn(request, tokenSays, credentialsSpent) : askOwnResolvers(request, token);
        return alwaysReauthenticate && caller.isAuthenticated() ? reauthenticated(caller, request) : caller;
    }

    /** A resolver may read Spring Security's context, so it must find the token in question there, on whichever thread. */
    @SuppressWarnings("ReferenceEquality") // Another token object means another caller.
    private Authentication askOwnResolvers(HttpServletRequest request, @Nullable Object token) {
        return bridge.token() == token
                ? firstAnswerOrAnonymous(request)
                : bridge.as(token, () -> firstAnswerOrAnonymous(request));
    }

    private Authentication firstAnswerOrAnonymous(HttpServletRequest request) {
        return Objects.requireNonNullElse(firstAnswer(request), Authentication.anonymous());
    }

    private @Nullable Authentication firstAnswer(HttpServletRequest request) {
        for (IdentityResolver resolver : resolvers) {
            Authentication caller = resolver.resolve(request).orElse(null);
            if (caller != null) {
                return caller;
            }
        }
        return null;
    }

    /** Asks the built-in login, then the token, then the container. */
    private Authentication askBuiltIn(
            HttpServletRequest request, @Nullable Authentication tokenSays, boolean credentialsSpent) {
        Authentication byLogin = credentialsSpent ? null : firstAnswer(request);
        if (byLogin != null) {
            return byLogin;
        }
        if (tokenSays != null) {
            return tokenSays;
        }
        // Spring Security replaces the container's principal with the token of whichever thread asks.
        return container
                .resolve(request)
                .filter(caller -> !bridge.hasFilterChain() || !bridge.isToken(caller.getPrincipal()))
                .orElse(Authentication.anonymous());
    }

    private Authentication reauthenticated(Authentication caller, HttpServletRequest request) {
        Authentication fresh =
                Objects.requireNonNull(manager).reauthenticate(caller).orElse(null);
        if (fresh == null) {
            // Otherwise the session would come back to life for whoever next gets this name.
            SessionCaller.forget(request);
            return Authentication.anonymous();
        }
        return IdentityAccess.withOriginOf(caller.isRememberMe() ? fresh.remembered() : fresh, caller);
    }
}
