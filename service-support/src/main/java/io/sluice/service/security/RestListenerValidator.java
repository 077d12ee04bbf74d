package io.sluice.service.security;

import io.sluice.service.launch.ListenerSettings;
import io.sluice.service.launch.StartupException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Objects;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.boot.web.server.Ssl;
import org.springframework.boot.web.server.WebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.boot.web.server.autoconfigure.ServerProperties;

/**
 * Refuses to start a REST port that others can reach without credentials. It is a customizer, so it runs before the web
 * server starts.
 */
record RestListenerValidator(ServerProperties server, SslBundles bundles, ApiSettings api, ListenerSettings listeners)
        implements WebServerFactoryCustomizer<WebServerFactory> {
    @Override
    public void customize(WebServerFactory factory) {
        Ssl tls = server.getSsl();
        if (tls != null && tls.isEnabled() && tls.getClientAuth() == Ssl.ClientAuth.NEED) {
            // Without a trust store Java would admit a certificate from any public authority.
            StartupException.require(
                    hasTrustStore(tls),
                    "server.ssl.client-auth=need has no trust store: give the SSL bundle the clients' authority.");
        } else if (api.keys() == null) {
            InetAddress everyInterface = new InetSocketAddress(0).getAddress();
            listeners.requireLoopback(
                    Objects.requireNonNullElse(server.getAddress(), everyInterface),
                    "REST",
                    "sluice.api.keys, or an SSL bundle with server.ssl.client-auth=need");
        }
    }

    private boolean hasTrustStore(Ssl tls) {
        String bundle = tls.getBundle();
        return bundle == null
                ? tls.getTrustStore() != null || tls.getTrustCertificate() != null
                : bundles.getBundle(bundle).getStores().getTrustStore() != null;
    }
}
