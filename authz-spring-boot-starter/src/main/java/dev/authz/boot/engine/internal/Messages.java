package dev.authz.boot.engine.internal;

import java.util.Locale;
import org.springframework.context.MessageSource;
import org.springframework.context.support.ResourceBundleMessageSource;

/** What end users read. The application's MessageSource comes first, and then the English and Chinese that ship. */
public final class Messages {
    private final MessageSource application;
    private final ResourceBundleMessageSource shipped = new ResourceBundleMessageSource();

    Messages(MessageSource application) {
        this.application = application;
        shipped.setBasename("dev/authz/boot/messages");
        shipped.setBundleClassLoader(Messages.class.getClassLoader());
        shipped.setDefaultEncoding("UTF-8");
        shipped.setFallbackToSystemLocale(false);
    }

    public String get(String code, Locale locale, Object... arguments) {
        // Bundles are cached per locale, and callers choose the locale.
        Locale known = locale.getLanguage().equals("zh") ? Locale.CHINESE : Locale.ROOT;
        String own = application.getMessage(code, arguments, null, locale);
        return own == null || own.equals(code) ? shipped.getMessage(code, arguments, known) : own;
    }
}
