package dev.authz.boot.login.internal;

import dev.authz.boot.servlet.internal.reply.HtmlPage;
import dev.authz.boot.servlet.internal.reply.Replies;
import dev.authz.boot.settings.internal.Settings;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/** The default login and logout pages. */
record LoginPages(Settings.Login settings, Replies replies) {
    void login(HttpServletRequest request, HttpServletResponse response) throws IOException {
        String notice = "";
        if (request.getParameter("error") != null) {
            notice = "<p role=\"alert\">" + text(request, "authz.login.failed") + "</p>";
        } else if (request.getParameter("logout") != null) {
            notice = "<p role=\"status\">" + text(request, "authz.logout.done") + "</p>";
        }
        replies.page(request, response, replies.message(request, "authz.login.title"), """
                %s
                <form method="post" action="%s">
                <label>%s<input name="username" autocomplete="username" autocapitalize="none" required autofocus></label>
                <label>%s<input name="password" type="password" autocomplete="current-password" required></label>
                <button>%s</button>
                </form>""".formatted(
                        notice,
                        HtmlPage.escape(Navigation.url(request, settings.page())),
                        text(request, "authz.login.username"),
                        text(request, "authz.login.password"),
                        text(request, "authz.login.submit")));
    }

    void logout(HttpServletRequest request, HttpServletResponse response) throws IOException {
        String action = HtmlPage.escape(Navigation.url(request, settings.logoutUrl()));
        String form = "<form method=\"post\" action=\"%s\"><button autofocus>%s</button></form>"
                .formatted(action, text(request, "authz.logout.submit"));
        replies.page(request, response, replies.message(request, "authz.logout.title"), form);
    }

    private String text(HttpServletRequest request, String code) {
        return HtmlPage.escape(replies.message(request, code));
    }
}
