package io.sluice.service.launch;

import java.net.InetAddress;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Where a service listens.
 *
 * @param bindAddress the address of every listener
 * @param allowUnauthenticated lets a listener beyond loopback run without credentials
 */
@ConfigurationProperties("sluice")
public record ListenerSettings(
        @DefaultValue("127.0.0.1") InetAddress bindAddress,
        @DefaultValue("false") boolean allowUnauthenticated) {

    /** Refuses to start a listener that has no credentials on an address that others can reach. */
    public void requireLoopback(InetAddress address, String listener, String credentials) {
        StartupException.require(
                address.isLoopbackAddress() || allowUnauthenticated,
                listener + " would listen on " + address.getHostAddress() + " without credentials: set " + credentials
                        + ", or sluice.allow-unauthenticated=true.");
    }
}
