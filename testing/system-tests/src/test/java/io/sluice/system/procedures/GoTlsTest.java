package io.sluice.system.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.handler.ssl.JdkSslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import io.sluice.ggsn.Ggsn;
import io.sluice.go.ErrorCode;
import io.sluice.testing.SelfSignedCertificate;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** TS 29.207 6.5 and RFC 4261: a PDF that requires TLS serves only a GGSN with a trusted certificate. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class GoTlsTest extends GoSecurityFixture {
    private SluiceUnderTest sluice;

    @BeforeAll
    void start(@TempDir Path directory) throws Exception {
        KeyStore trusted = KeyStore.getInstance("PKCS12");
        trusted.load(null, null);
        trusted.setCertificateEntry("ggsn1", SelfSignedCertificate.of("ggsn1").certificate());
        try (OutputStream out = Files.newOutputStream(directory.resolve("trusted.p12"))) {
            trusted.store(out, SelfSignedCertificate.PASSWORD.toCharArray());
        }
        sluice = new SluiceUnderTest(
                List.of(),
                "--sluice.go.tls.bundle=go",
                "--spring.ssl.bundle.jks.go.keystore.location="
                        + SelfSignedCertificate.of(PDF).keyStore().toUri(),
                "--spring.ssl.bundle.jks.go.keystore.password=" + SelfSignedCertificate.PASSWORD,
                "--spring.ssl.bundle.jks.go.truststore.location="
                        + directory.resolve("trusted.p12").toUri(),
                "--spring.ssl.bundle.jks.go.truststore.password=" + SelfSignedCertificate.PASSWORD);
    }

    private static SSLContext clientTls(String name) throws SSLException {
        SelfSignedCertificate own = SelfSignedCertificate.of(name);
        return ((JdkSslContext) SslContextBuilder.forClient()
                        .sslProvider(SslProvider.JDK)
                        .keyManager(own.key(), own.certificate())
                        .trustManager(SelfSignedCertificate.of(PDF).certificate())
                        .build())
                .context();
    }

    @AfterAll
    void stop() {
        sluice.close();
    }

    @Test
    void aGgsnWithATrustedCertificateIsServedInsideTls() throws SSLException {
        try (Ggsn ggsn = emulator(sluice, "ggsn1").tls(clientTls("ggsn1")).build()) {
            assertMakesACall(sluice, ggsn);
        }
    }

    /** In TLS 1.3 the client's handshake ends before the server judges its certificate, so the failure shows in several ways. */
    @Test
    void anUntrustedCertificateIsRefused() throws SSLException {
        assertRefused(
                emulator(sluice, "stranger").tls(clientTls("stranger")),
                "TLS failed|certificate|connection was lost|Connection reset|Broken pipe");
    }

    @Test
    void theCertificateOfAnotherGgsnIsRefused() throws SSLException {
        assertRefused(emulator(sluice, "ggsn2").tls(clientTls("ggsn1")), "AUTHENTICATION_FAILURE");
    }

    @Test
    void aPlainOpenIsToldThatTlsIsRequired() {
        assertThat(refusal(sluice, open("ggsn1"), ErrorCode.AUTHENTICATION_REQUIRED)
                        .subCode())
                .isEqualTo(0x1002);
    }
}
