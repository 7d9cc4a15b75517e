package dev.authz.boot.unpublished.internal;

import org.springframework.beans.DirectFieldAccessor;
import org.springframework.web.servlet.mvc.method.RequestMappingInfo;
import org.springframework.web.util.UrlPathHelper;

/** Reads the settings of Spring MVC's request mappings that have no getter on both Boot lines. */
public final class MvcMappings {
    private static final Proof FULL_PATH = Library.MVC.orRefuse(
            "the field UrlPathHelper.alwaysUseFullPath",
            "authz cannot tell whether mappings include the servlet path, so a request could slip past its rule.",
            () -> {
                UrlPathHelper helper = new UrlPathHelper();
                Proof.expect("a plain helper", false, fullPathOf(helper));
                helper.setAlwaysUseFullPath(true);
                Proof.expect("a helper that uses the full path", true, fullPathOf(helper));
            });

    private static final Proof CONDITIONS = Library.MVC.orWarn(
            "the description of a RequestMappingInfo",
            "The analysis takes every mapping to have further conditions, and so finds less.",
            () -> {
                RequestMappingInfo.Builder mapping = RequestMappingInfo.paths("/a");
                Proof.expect("a plain mapping", false, describesMore(mapping.build()));
                mapping.params("b");
                Proof.expect("a mapping with a parameter", true, describesMore(mapping.build()));
            });

    private MvcMappings() {}

    public static boolean usesFullPath(UrlPathHelper helper) {
        FULL_PATH.require();
        return fullPathOf(helper);
    }

    private static boolean fullPathOf(UrlPathHelper helper) {
        return Boolean.TRUE.equals(new DirectFieldAccessor(helper).getPropertyValue("alwaysUseFullPath"));
    }

    /** Whether the mapping may ask for more than a path and a method, as for a header or Spring 7's API version. */
    public static boolean hasFurtherConditions(RequestMappingInfo mapping) {
        return !CONDITIONS.holds() || describesMore(mapping);
    }

    private static boolean describesMore(RequestMappingInfo mapping) {
        return !mapping.toString().endsWith(mapping.getActivePatternsCondition() + "}");
    }
}
