package io.sluice.ggsn;

import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.JdkSslContext;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import javax.net.ssl.SSLContext;

/** A self-signed certificate and its key, made by the JDK's keytool. */
public record Identity(PrivateKey key, X509Certificate certificate) {
    public static final Identity OF_PDF = named(Calls.PDF);
    public static final Identity OF_GGSN = named("ggsn7.example.net");

    private static Identity named(String name) {
        try {
            Path directory = Files.createTempDirectory("identity");
            Path file = directory.resolve("keys.p12");
            String keytool =
                    Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
            new ProcessBuilder(
                            keytool,
                            "-genkeypair",
                            "-keyalg",
                            "EC",
                            "-alias",
                            "own",
                            "-dname",
                            "CN=" + name,
                            "-ext",
                            "san=dns:" + name,
                            "-storepass",
                            "unused",
                            "-keystore",
                            file.toString())
                    .start()
                    .waitFor();
            KeyStore store = KeyStore.getInstance(file.toFile(), "unused".toCharArray());
            Files.delete(file);
            Files.delete(directory);
            return new Identity((PrivateKey) store.getKey("own", "unused".toCharArray()), (X509Certificate)
                    store.getCertificate("own"));
        } catch (Exception e) {
            throw new AssertionError("keytool failed", e);
        }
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
