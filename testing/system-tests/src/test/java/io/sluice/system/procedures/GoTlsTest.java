package io.sluice.system.procedures;

import static io.sluice.system.harness.HandWrittenMessages.GO;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.handler.ssl.JdkSslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import io.sluice.ggsn.Ggsn;
import io.sluice.go.ErrorCode;
import io.sluice.go.GoMessage;
import io.sluice.system.harness.HandWrittenMessages;
import io.sluice.system.harness.RawGgsn;
import io.sluice.testing.CopsHex;
import io.sluice.testing.SelfSignedCertificate;
import java.io.IOException;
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
    private static final String ADDRESS = "192.0.2.77";

    private SluiceUnderTest sluice;

    @BeforeAll
    void start(@TempDir Path directory) throws Exception {
        KeyStore trusted = KeyStore.getInstance("PKCS12");
        trusted.load(null, null);
        trusted.setCertificateEntry("ggsn1", SelfSignedCertificate.of("ggsn1").certificate());
        trusted.setCertificateEntry(
                "by address", SelfSignedCertificate.ofAddress(ADDRESS).certificate());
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
        return clientTls(SelfSignedCertificate.of(name));
    }

    private static SSLContext clientTls(SelfSignedCertificate own) throws SSLException {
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

    @Test
    void aCertificateMayNameTheGgsnByTheIpAddressThatIsItsPepid() throws IOException {
        try (RawGgsn ggsn = agreeOnTls(ADDRESS)) {
            ggsn.startTls(clientTls(SelfSignedCertificate.ofAddress(ADDRESS)));

            ggsn.send(HandWrittenMessages.open(GO, ADDRESS));

            assertThat(ggsn.expect(GoMessage.Accept.class).clientType()).isEqualTo(GO);
        }
    }

    @Test
    void aCertificateForAnotherIpAddressIsRefused() throws IOException {
        try (RawGgsn ggsn = agreeOnTls("192.0.2.78")) {
            ggsn.startTls(clientTls(SelfSignedCertificate.ofAddress(ADDRESS)));

            ggsn.send(HandWrittenMessages.open(GO, "192.0.2.78"));

            ggsn.expectClose(ErrorCode.AUTHENTICATION_FAILURE);
        }
    }

    @Test
    void aGgsnThatAsksForHmacIsToldThatTlsIsRequired() {
        try (RawGgsn ggsn = new RawGgsn(sluice.services.go())) {
            String integrity = CopsHex.object("1001", "00000001", "0000000a", "ab".repeat(12));

            ggsn.send(HandWrittenMessages.open(0, "ggsn1", integrity));

            assertThat(ggsn.expectClose(ErrorCode.AUTHENTICATION_REQUIRED).subCode())
                    .isEqualTo(0x1002);
        }
    }

    @Test
    void plainCopsAfterStartTlsIsToldThatTlsIsRequired() {
        try (RawGgsn ggsn = agreeOnTls("ggsn1")) {
            ggsn.send(HandWrittenMessages.open(GO, "ggsn1"));

            assertThat(ggsn.expectClose(ErrorCode.AUTHENTICATION_REQUIRED).subCode())
                    .isEqualTo(0x1002);
        }
    }

    /** The plain exchange that comes before the handshake (RFC 4261 5.1). */
    private RawGgsn agreeOnTls(String pepId) {
        RawGgsn ggsn = new RawGgsn(sluice.services.go());
        ggsn.send(HandWrittenMessages.open(0, pepId, HandWrittenMessages.START_TLS));
        assertThat(ggsn.expect(GoMessage.Accept.class).startTls()).isTrue();
        return ggsn;
    }
}
