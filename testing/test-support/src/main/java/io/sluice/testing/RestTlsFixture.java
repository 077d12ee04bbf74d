package io.sluice.testing;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.List;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundleKey;
import org.springframework.boot.ssl.SslStoreBundle;

/** Self-signed certificates for 127.0.0.1, and the settings that use them. */
public record RestTlsFixture(Path directory) {
    private static final String PASSWORD = SelfSignedCertificate.PASSWORD;

    /** The settings of a REST port with the certificate named {@code adapter}. */
    public List<String> server() {
        return List.of(
                "--server.ssl.bundle=rest",
                "--spring.ssl.bundle.jks.rest.keystore.location="
                        + file("adapter").toUri(),
                "--spring.ssl.bundle.jks.rest.keystore.password=" + PASSWORD);
    }

    /** The settings of {@link #server}, for a port that also requires the client certificate with this name. */
    public List<String> serverAdmitting(String client) throws IOException, GeneralSecurityException {
        KeyStore trusted = KeyStore.getInstance("PKCS12");
        trusted.load(null, null);
        trusted.setCertificateEntry(client, load(client).getCertificate("mykey"));
        Path trustStore = directory.resolve("trusted.p12");
        try (OutputStream out = Files.newOutputStream(trustStore)) {
            trusted.store(out, PASSWORD.toCharArray());
        }
        return Stream.concat(
                        server().stream(),
                        Stream.of(
                                "--server.ssl.client-auth=need",
                                "--spring.ssl.bundle.jks.rest.truststore.location=" + trustStore.toUri(),
                                "--spring.ssl.bundle.jks.rest.truststore.password=" + PASSWORD))
                .toList();
    }

    /** A client that trusts the adapter, with the certificate named or with none. */
    public SSLContext client(@Nullable String name) throws IOException, GeneralSecurityException {
        SslStoreBundle stores = SslStoreBundle.of(name == null ? null : load(name), PASSWORD, load("adapter"));
        return SslBundle.of(stores, SslBundleKey.of(PASSWORD)).createSslContext();
    }

    private KeyStore load(String name) throws IOException, GeneralSecurityException {
        return KeyStore.getInstance(file(name).toFile(), PASSWORD.toCharArray());
    }

    private Path file(String name) {
        return SelfSignedCertificate.of(name).keyStore();
    }
}
