package dev.authz.boot.actuate.internal;

import org.springframework.boot.actuate.endpoint.Producible;
import org.springframework.util.MimeType;

/** What a client of the view {@code import} accepts. Actuator picks it from the Accept header. */
public enum ImportFormat implements Producible<ImportFormat> {
    JSON,
    YAML;

    @Override
    public MimeType getProducedMimeType() {
        return MimeType.valueOf(this == JSON ? "application/json" : "application/yaml");
    }

    @Override
    public boolean isDefault() {
        return this == JSON;
    }
}
