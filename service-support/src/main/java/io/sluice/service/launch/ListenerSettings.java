package io.sluice.service.launch;

import java.net.InetAddress;
import java.time.Duration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Where a service listens.
 *
 * @param bindAddress the address of every listener
 * @param allowUnauthenticated lets a listener beyond loopback run without credentials
 * @param drain how long a service goes on serving after it is told to stop
 */
@ConfigurationProperties("sluice")
public record ListenerSettings(
        @DefaultValue("127.0.0.1") InetAddress bindAddress,
        @DefaultValue("false") boolean allowUnauthenticated,
        @DefaultValue("0s") Duration drain) {

    public ListenerSettings {
        StartupException.require(!drain.isNegative(), "sluice.drain must not be negative.");
    }

    /** Refuses to start a listener that has no credentials on an address that others can reach. */
    public void requireLoopback(InetAddress address, String listener, String credentials) {
        StartupException.require(
                address.isLoopbackAddress() || allowUnauthenticated,
                listener + " would listen on " + address.getHostAddress() + " without credentials: set " + credentials
                        + ", or sluice.allow-unauthenticated=true.");
    }
}
