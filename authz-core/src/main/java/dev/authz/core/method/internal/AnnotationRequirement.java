package dev.authz.core.method.internal;

import dev.authz.core.text.internal.Text;
import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.vote.Requirement;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Optional;
import org.springframework.util.ClassUtils;

/** What one annotation asks for. */
public final class AnnotationRequirement implements Requirement {
    private final String name;
    private final String text;
    private final String place;
    private final List<ConfigAttribute> attributes;

    AnnotationRequirement(Declaration declaration, List<ConfigAttribute> attributes) {
        Method method = declaration.method();
        this.name = "@" + declaration.name() + " " + ClassUtils.getShortName(declaration.owner())
                + (method == null ? "" : "." + method.getName());
        this.text = declaration.text();
        this.place = declaration.place();
        this.attributes = attributes;
    }

    /** The annotation as it was written. */
    public String text() {
        return text;
    }

    @Override
    public List<ConfigAttribute> getAttributes() {
        return attributes;
    }

    @Override
    public String getName() {
        return name;
    }

    @Override
    public Optional<String> getPlace() {
        return Optional.of(place);
    }

    @Override
    public String describe() {
        return Text.clipped(text) + " (" + place + ")";
    }
}
