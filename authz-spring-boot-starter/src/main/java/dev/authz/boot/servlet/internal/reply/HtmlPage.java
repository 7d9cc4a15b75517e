package dev.authz.boot.servlet.internal.reply;

import org.springframework.web.util.HtmlUtils;

/** The frame around the login, logout and refusal pages. It loads nothing, so no rule can break it. */
public final class HtmlPage {
    private static final String STYLE = """
            :root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif }
            body { margin: 0; min-height: 100vh; display: grid; place-items: center; background: rgba(127,127,127,.1) }
            main { min-width: min(20rem, 75vw); max-width: 50rem; margin: 1rem; padding: 2rem; background: Canvas;
              border: 1px solid rgba(127,127,127,.35); border-radius: .6rem }
            h1 { margin: 0 0 1rem; font-size: 1.4rem }
            label { display: block; margin-bottom: 1rem }
            input, button { box-sizing: border-box; width: 100%; padding: .55rem; font: inherit; border-radius: .35rem }
            input { margin-top: .25rem; border: 1px solid #888 }
            button { border: 0; color: #fff; background: #1f5fbf; cursor: pointer }
            [role] { padding: .5rem .75rem; border-left: 4px solid #2e7d32; background: rgba(127,127,127,.12) }
            [role=alert] { border-color: #c62828 }
            pre { white-space: pre-wrap; font-size: .85rem }
            """;

    private HtmlPage() {}

    public static String escape(String text) {
        return HtmlUtils.htmlEscape(text, "UTF-8");
    }

    static String render(String language, String title, String body) {
        return """
                <!doctype html>
                <html lang="%s">
                <meta charset="utf-8">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <link rel="icon" href="data:,">
                <title>%s</title>
                <style>%s</style>
                <main>
                <h1>%2$s</h1>
                %4$s
                </main>
                </html>
                """.formatted(escape(language), escape(title), STYLE, body);
    }
}
