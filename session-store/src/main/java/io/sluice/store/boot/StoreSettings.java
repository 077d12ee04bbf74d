package io.sluice.store.boot;

import io.sluice.service.launch.StartupException;
import io.sluice.session.TimerDurations;
import java.time.Duration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/** The settings that the adapter and the PDF share through the store. */
@ConfigurationProperties("sluice")
public record StoreSettings(
        @DefaultValue TimerSettings timers, @DefaultValue Store store) {

    /** The timers of {@link TimerDurations}. */
    public record TimerSettings(
            @DefaultValue("10s") Duration sessionRelease,
            @DefaultValue("30s") Duration mediaRemoval,
            @DefaultValue("60s") Duration pepGrace) {
        public TimerSettings {
            StartupException.require(
                    !sessionRelease.isNegative(), "sluice.timers.session-release must not be negative.");
            StartupException.require(!mediaRemoval.isNegative(), "sluice.timers.media-removal must not be negative.");
            StartupException.requirePositive(pepGrace, "sluice.timers.pep-grace");
        }
    }

    /** How many Redis replicas must acknowledge a write before it counts. */
    public record Store(@DefaultValue("0") int waitForReplicas) {
        public Store {
            StartupException.require(waitForReplicas >= 0, "sluice.store.wait-for-replicas must not be negative.");
        }
    }
}
