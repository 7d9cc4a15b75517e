package dev.authz.boot.servlet.internal.mvc;

import dev.authz.boot.engine.internal.StartupStep;
import dev.authz.boot.route.internal.Routes;
import dev.authz.boot.settings.internal.Settings;
import dev.authz.core.analysis.internal.Faults;
import org.springframework.http.server.PathContainer;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.handler.AbstractHandlerMapping;
import org.springframework.web.servlet.mvc.method.RequestMappingInfoHandlerMapping;
import org.springframework.web.util.pattern.PathPattern;
import org.springframework.web.util.pattern.PathPatternParser;

/** Refuses to start where Spring MVC would serve one handler under spellings that the rules tell apart. */
record MatchingAgreement(Settings settings, Routes routes) implements StartupStep {
    @Override
    public void check(Faults faults) {
        if (!settings.web().enabled()) {
            return;
        }
        for (HandlerMapping mapping : routes.handlerMappings()) {
            if (!(mapping instanceof AbstractHandlerMapping standard)) {
                continue;
            }
            PathPatternParser parser = standard.getPatternParser();
            if (parser != null) {
                check(parser.parse("/a"), parser, faults);
            } else if (mapping instanceof RequestMappingInfoHandlerMapping) {
                faults.add(
                        "Spring MVC",
                        "matching-strategy: ant-path-matcher",
                        "Spring MVC would read paths otherwise than the rules do, so a request could slip past its rule."
                                + " Remove spring.mvc.pathmatch.matching-strategy, and any PathMatcher or UrlPathHelper set in configurePathMatch.");
            }
        }
    }

    /** Tries the parser out, since the settings behind these behaviours differ between Spring 6 and 7. */
    private static void check(PathPattern probe, PathPatternParser parser, Faults faults) {
        if (probe.matches(PathContainer.parsePath("/A"))) {
            faults.add(
                    "Spring MVC",
                    "PathPatternParser.setCaseSensitive(false)",
                    "Rules are case-sensitive, so /ADMIN would reach the handler of /admin without its rule. Make the parser case-sensitive.");
        }
        if (probe.matches(PathContainer.parsePath("/a/"))) {
            faults.add(
                    "Spring MVC",
                    "trailing-slash matching",
                    "/admin/ would reach the handler of /admin without its rule. Turn it off and declare a UrlHandlerFilter bean, which authz follows.");
        }
        if (parser.getPathOptions().separator() != '/') {
            faults.add(
                    "Spring MVC",
                    "PathPatternParser.setPathOptions",
                    "Rules split paths at slashes. Use the parser's default options.");
        }
    }
}
