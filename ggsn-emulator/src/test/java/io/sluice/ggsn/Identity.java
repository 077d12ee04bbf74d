package io.sluice.ggsn;

import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.JdkSslContext;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import io.sluice.testing.SelfSigned;
import java.io.IOException;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import javax.net.ssl.SSLContext;

/** A self-signed certificate and its key. */
public record Identity(PrivateKey key, X509Certificate certificate) {
    public static final Identity OF_PDF = named(Calls.PDF);
    public static final Identity OF_GGSN = named("ggsn7.example.net");

    private static Identity named(String name) {
        SelfSigned made = SelfSigned.of(name);
        return new Identity(made.key(), made.certificate());
    }

    public SslContext serving(Identity client) throws IOException {
        return SslContextBuilder.forServer(key, certificate)
                .trustManager(client.certificate)
                .clientAuth(ClientAuth.REQUIRE)
                .build();
    }

    SSLContext trusting(Identity server) throws IOException {
        return ((JdkSslContext) SslContextBuilder.forClient()
                        .sslProvider(SslProvider.JDK)
                        .keyManager(key, certificate)
                        .trustManager(server.certificate)
                        .build())
                .context();
    }
}
