package dev.authz.boot.unpublished.internal;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import org.springframework.util.ClassUtils;
import org.springframework.web.context.request.ServletWebRequest;
import org.springframework.web.method.support.InvocableHandlerMethod;
import org.springframework.web.servlet.FrameworkServlet;

/** Tells from stack frames what Spring MVC is doing, where it gives no other sign. */
public final class MvcFrames {
    private static final int FRAMES_TO_SPRING_MVC = 13;

    private static final boolean PRESENT =
            ClassUtils.isPresent("org.springframework.web.servlet.FrameworkServlet", MvcFrames.class.getClassLoader());

    private static final Proof HANDLER = Library.MVC.orWarn(
            "the stack frame InvocableHandlerMethod.doInvoke",
            "When a handler itself throws a binding or validation exception, its annotations are checked a second time.",
            () -> {
                try {
                    new InvocableHandlerMethod(Optional.empty(), Optional.class.getMethod("orElseThrow"))
                            .invokeForRequest(
                                    new ServletWebRequest(Proof.stub(HttpServletRequest.class, () -> {})), null);
                } catch (NoSuchElementException thrown) {
                    Proof.expect("recognising a handler's exception", true, hasHandlerFrame(thrown));
                }
            });

    private MvcFrames() {}

    /** Whether a handler method threw this, and not the binding of its arguments. */
    public static boolean isThrownByHandler(Throwable thrown) {
        return HANDLER.holds() && hasHandlerFrame(thrown);
    }

    private static boolean hasHandlerFrame(Throwable thrown) {
        return Arrays.stream(thrown.getStackTrace())
                .anyMatch(frame -> frame.getClassName().equals(InvocableHandlerMethod.class.getName())
                        && frame.getMethodName().equals("doInvoke"));
    }

    /** Whether Spring MVC is asking for the user only for the event that it publishes after every request. */
    public static boolean isAskedForBookkeeping() {
        return PRESENT && Dispatcher.PROOF.holds() && hasBookkeepingFrame();
    }

    private static boolean hasBookkeepingFrame() {
        return StackWalker.getInstance()
                .walk(frames -> frames.limit(FRAMES_TO_SPRING_MVC)
                        .anyMatch(frame -> frame.getMethodName().equals("getUsernameForRequest")));
    }

    private static final class Dispatcher extends FrameworkServlet {
        private static final long serialVersionUID = 1L;

        static final Proof PROOF = Library.MVC.orWarn(
                "the stack frame FrameworkServlet.getUsernameForRequest",
                "Every request identifies its caller, also under permitAll, which may cost a password check.",
                () -> {
                    List<Boolean> recognised = new ArrayList<>();
                    new Dispatcher()
                            .getUsernameForRequest(
                                    Proof.stub(HttpServletRequest.class, () -> recognised.add(hasBookkeepingFrame())));
                    Proof.expect("recognising the question", List.of(true), recognised);
                });

        @Override
        protected void doService(HttpServletRequest request, HttpServletResponse response) {}
    }
}
