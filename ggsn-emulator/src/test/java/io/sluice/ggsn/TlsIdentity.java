package io.sluice.ggsn;

import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.JdkSslContext;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import io.sluice.testing.SelfSignedCertificate;
import java.io.IOException;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import javax.net.ssl.SSLContext;

/** A self-signed certificate and its key. */
public record TlsIdentity(PrivateKey key, X509Certificate certificate) {
    public static final TlsIdentity OF_PDF = named(SampleCall.PDF);
    public static final TlsIdentity OF_GGSN = named("ggsn7.example.net");

    private static TlsIdentity named(String name) {
        SelfSignedCertificate made = SelfSignedCertificate.of(name);
        return new TlsIdentity(made.key(), made.certificate());
    }

    public SslContext serverContext(TlsIdentity client) throws IOException {
        return SslContextBuilder.forServer(key, certificate)
                .trustManager(client.certificate)
                .clientAuth(ClientAuth.REQUIRE)
                .build();
    }

    SSLContext clientContext(TlsIdentity server) throws IOException {
        return ((JdkSslContext) SslContextBuilder.forClient()
                        .sslProvider(SslProvider.JDK)
                        .keyManager(key, certificate)
                        .trustManager(server.certificate)
                        .build())
                .context();
    }
}
