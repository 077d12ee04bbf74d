package io.sluice.store.boot;

import java.net.InetAddress;
import java.time.Duration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The settings that both services read.
 *
 * @param bindAddress where every listener listens
 * @param allowUnauthenticated lets a listener beyond loopback run without credentials
 */
@ConfigurationProperties("sluice")
public record StoreSettings(
        @DefaultValue("127.0.0.1") InetAddress bindAddress,
        @DefaultValue("false") boolean allowUnauthenticated,
        @DefaultValue TimerSettings timers,
        @DefaultValue Store store) {

    /** The timers of {@link Timers}. */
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

    /** Refuses to start a listener that has no credentials on an address that others can reach. */
    public void requireLoopback(InetAddress address, String listener, String credentials) {
        StartupException.require(
                address.isLoopbackAddress() || allowUnauthenticated,
                listener + " would listen on " + address.getHostAddress() + " without credentials: set " + credentials
                        + ", or sluice.allow-unauthenticated=true.");
    }
}
