package dev.authz.boot.actuate.internal;

import org.springframework.boot.actuate.endpoint.Producible;
import org.springframework.util.MimeType;

/** What a client of the view {@code import} accepts. Actuator picks it from the Accept header. */
public enum Format implements Producible<Format> {
    JSON("application/json"),
    YAML("application/yaml");

    private final String type;

    Format(String type) {
        this.type = type;
    }

    @Override
    public MimeType getProducedMimeType() {
        return MimeType.valueOf(type);
    }

    @Override
    public boolean isDefault() {
        return this == JSON;
    }
}
