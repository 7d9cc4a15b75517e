package dev.authz.boot.security.internal;

import org.springframework.security.authorization.AuthorizationResult;

/** For a URL's denial, whose stack trace would cost several times the decision and show only filters. */
final class Untraced {
    private Untraced() {}

    /** It keeps the simple name, which applications put in replies and metrics. */
    static final class AuthorizationDeniedException
            extends org.springframework.security.authorization.AuthorizationDeniedException {
        private static final long serialVersionUID = 1L;

        AuthorizationDeniedException(String message, AuthorizationResult result, StackTraceElement[] trace) {
            super(message, result);
            setStackTrace(trace);
        }

        @Override
        public synchronized Throwable fillInStackTrace() {
            return this;
        }
    }
}
