package dev.authz.boot.servlet.internal.request;

import static dev.authz.boot.servlet.internal.request.ScriptedApplication.NARROWED;
import static dev.authz.boot.servlet.internal.request.ScriptedApplication.NOBODY;

import dev.authz.boot.servlet.internal.request.ScriptedApplication.Event;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The manual's rule for the caller, over the names of tokens. It is told what Spring Security held at each step, so it models
 * authz alone. It uses no code of the product.
 */
final class CallerModel {
    private static final String WHOLE_REQUEST = "the whole request";

    private final boolean chain;
    private final boolean resolver;
    private final Set<String> revoked = new HashSet<>();
    /** What the resolver has said, for the whole request or for a swapped-in token. */
    private final Map<String, String> resolved = new HashMap<>();

    private String token = NOBODY;
    private String atDispatch = NOBODY;
    private String login = NOBODY;
    private boolean signedInOrOut;
    private boolean resolverSeesSwaps = true;

    private CallerModel(boolean chain, boolean resolver) {
        this.chain = chain;
        this.resolver = resolver;
    }

    /** The caller at each step that asks. */
    static List<String> callers(List<Event> events, boolean chain, boolean resolver) {
        CallerModel model = new CallerModel(chain, resolver);
        List<String> callers = new ArrayList<>();
        events.forEach(event -> model.follow(event, callers));
        return callers;
    }

    private void follow(Event event, List<String> callers) {
        switch (event.step()) {
            case ARRIVE -> token = atDispatch = event.after();
            case ASK -> callers.add(ask(event.after()));
            case ASK_ELSEWHERE -> callers.add(askElsewhere());
            case LOGIN -> {
                revoke(token, login);
                login = event.after();
                resolved.clear();
                resolverSeesSwaps = true;
            }
            case LOGOUT -> signOut(event.before());
            case LOGOUT_ELSEWHERE -> signOut(NOBODY);
            case LOGOUT_HANDLER -> {
                if (event.emptied() && !atDispatch.equals(NOBODY) && isUser(token)) {
                    revoke(token, login);
                }
            }
            case FORWARD -> {
                if (!revoked.isEmpty() && isFromFilter(event)) {
                    revoked.add(event.after());
                }
            }
            case ASYNC_DISPATCH, ERROR_PAGE -> dispatchAgain(event);
            case SWAP, NARROW, CLEAR, RESTORE, SAVE -> {}
        }
    }

    private String ask(String onThread) {
        boolean swap = isSwap(onThread) && (!resolver || resolverSeesSwaps);
        if (!resolver) {
            return userOf(swap ? onThread : token);
        }
        resolved.keySet().retainAll(Set.of(WHOLE_REQUEST, onThread));
        if (swap && isUser(onThread) && !resolved.containsKey(WHOLE_REQUEST)) {
            resolved.put(onThread, onThread);
        }
        return resolved.containsKey(onThread)
                ? onThread
                : resolved.computeIfAbsent(WHOLE_REQUEST, key -> userOf(swap ? onThread : token));
    }

    private String askElsewhere() {
        return resolver ? resolved.computeIfAbsent(WHOLE_REQUEST, key -> userOf(token)) : userOf(token);
    }

    private void dispatchAgain(Event event) {
        String left = event.before();
        boolean signsIn = signedInOrOut
                ? !revoked.contains(login) && Set.of(login, login + NARROWED).contains(left)
                : !resolver || resolved.containsKey(left);
        if (isSwap(left) && (!isUser(left) || (!isUser(token) && signsIn))) {
            token = left;
            if (resolved.containsKey(left)) {
                resolved.put(WHOLE_REQUEST, left);
            }
        }
        resolverSeesSwaps &= resolved.isEmpty();
        resolved.keySet().retainAll(Set.of(WHOLE_REQUEST));
        atDispatch = event.after();
        if (signedInOrOut && isFromFilter(event)) {
            revoked.add(atDispatch);
        }
        if (chain && isUser(atDispatch) && !revoked.contains(atDispatch)) {
            token = atDispatch;
        }
    }

    private void signOut(String onThread) {
        revoke(token, login, onThread);
        resolved.clear();
        resolved.put(WHOLE_REQUEST, NOBODY);
    }

    private void revoke(String... tokens) {
        for (String each : tokens) {
            if (isUser(each)) {
                revoked.add(each);
            }
        }
        token = NOBODY;
        signedInOrOut = true;
    }

    private boolean isFromFilter(Event event) {
        String brought = event.after();
        return isUser(brought) && !brought.equals(event.before()) && !brought.equals(login);
    }

    private boolean isSwap(String onThread) {
        return !onThread.equals(atDispatch) && !revoked.contains(onThread);
    }

    private static boolean isUser(String token) {
        return !token.startsWith(NOBODY);
    }

    private static String userOf(String token) {
        return isUser(token) ? token : NOBODY;
    }
}
