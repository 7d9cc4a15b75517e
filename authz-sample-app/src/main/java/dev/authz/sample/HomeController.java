package dev.authz.sample;

import dev.authz.core.identity.Authentication;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.util.HtmlUtils;

/** The page that says who is signed in and links to everything else. */
@RestController
class HomeController {
    @GetMapping(
            path = {"/", "/r/login-success"},
            produces = "text/html;charset=UTF-8")
    String home(Authentication caller) {
        String who = caller.isAnonymous()
                ? "<p>Nobody is signed in. <a href=\"/login\">Sign in</a> as zhangsan, lisi or wangwu, with password 123.</p>"
                : "<p>Signed in as <b>%s</b>, who holds %s.</p><form method=\"post\" action=\"/logout\"><button>Sign out</button></form>"
                        .formatted(
                                HtmlUtils.htmlEscape(caller.getName()),
                                HtmlUtils.htmlEscape(String.join(", ", caller.getAuthorities())));
        return """
                <!doctype html>
                <html lang="en">
                <title>authz sample</title>
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <link rel="icon" href="data:,">
                <body style="font: 16px/1.7 system-ui, sans-serif; max-width: 44rem; margin: 3rem auto; padding: 0 1rem">
                <h1>authz sample</h1>
                %s
                <ul>
                <li><a href="/r/r1">/r/r1</a> needs the authority r1
                <li><a href="/r/r2">/r/r2</a> needs any signed-in caller
                <li><a href="/r/vote">/r/vote</a> is put to three voters, so authz.strategy settles it
                <li><a href="/r/notes/of/lisi">/r/notes/of/lisi</a> checks a parameter: only lisi
                <li><a href="/r/notes/1">/r/notes/1</a> checks the result: only its owner, zhangsan
                <li><a href="/r/notes/report">/r/notes/report</a> needs the role r2, and runs as an archivist
                <li><a href="/r/notes/all">/r/notes/all</a> asks a custom voter who is on call: wangwu
                </ul>
                <p>The <a href="/actuator/authz/console">console</a> shows any signed-in user who can reach what, and why.</p>
                </html>
                """.formatted(who);
    }
}
