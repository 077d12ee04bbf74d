package io.sluice.adapter.records;

import io.sluice.service.launch.StartupException;
import java.time.Duration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/** How many records are kept, and for how long. With a {@code maxCount} of 0 none is made, and no party is stored. */
@ConfigurationProperties("sluice.records")
public record RecordSettings(
        @DefaultValue("50000") long maxCount,
        @DefaultValue("7d") Duration maxAge) {

    public RecordSettings {
        StartupException.require(maxCount >= 0, "sluice.records.max-count must not be negative.");
        StartupException.require(
                maxAge.toSeconds() >= 1 && maxAge.toDays() <= 3660, "sluice.records.max-age must be from 1s to 3660d.");
    }
}
