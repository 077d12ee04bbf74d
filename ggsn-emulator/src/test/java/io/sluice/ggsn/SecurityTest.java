package io.sluice.ggsn;

import static io.sluice.ggsn.SampleCall.OPEN;
import static io.sluice.ggsn.SampleCall.PDF;
import static io.sluice.ggsn.TlsIdentity.OF_GGSN;
import static io.sluice.ggsn.TlsIdentity.OF_PDF;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.go.ErrorCode;
import io.sluice.go.GoMessage;
import io.sluice.go.GoMessage.Accept;
import io.sluice.go.GoMessage.Close;
import io.sluice.go.GoMessage.Open;
import io.sluice.go.IntegrityKey;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class SecurityTest extends GgsnFixture {
    private static final IntegrityKey OLD = new IntegrityKey(1, "old secret".getBytes(UTF_8));
    private static final IntegrityKey NEW = new IntegrityKey(2, "new secret".getBytes(UTF_8));
    private static final Accept PLAIN_ACCEPT = new Accept(GoMessage.SECURITY_CLIENT_TYPE, 0, false);

    @Test
    void everyMessageIsSignedAndTheKeyRotatesOnALiveConnection() {
        AtomicReference<List<IntegrityKey>> atGgsn = new AtomicReference<>(List.of(OLD));
        AtomicReference<List<IntegrityKey>> atPdf = new AtomicReference<>(List.of(OLD, NEW));
        try (FakePdf signing = new FakePdf(pep -> atPdf.get())) {
            builder.pdf(PDF, signing.address()).integrity(pep -> atGgsn.get());
            start();
            ggsn.connect(PDF);
            connection = signing.nextConnection();
            assertThat(connection.expect(Open.class).clientType()).isZero();
            connection.send(PLAIN_ACCEPT);
            connection.open();
            activeContext(OPEN);

            atGgsn.set(List.of(NEW, OLD));
            atPdf.set(List.of(NEW));
            activeContext(OPEN);
            assertThat(ggsn.contexts()).hasSize(2);
            assertThat(signing.connectionCount()).isOne();
        }
    }

    @Test
    void aPdfThatDoesNotSignIsClosedWithError15() {
        builder.integrity(pep -> List.of(OLD));
        CompletableFuture<Void> connected = dial(PDF);
        connection.send(PLAIN_ACCEPT);

        assertThat(connection.expect(Close.class))
                .extracting(Close::clientType, Close::error)
                .containsExactly(0, ErrorCode.AUTHENTICATION_REQUIRED);
        assertThat(failure(connected)).hasMessageContaining("not signed");
    }

    @Test
    void goRunsInsideTlsWithAClientCertificate() throws IOException {
        builder.tls(OF_GGSN.clientContext(OF_PDF));
        start();
        ggsn.connect(PDF);
        connection = pdf.nextConnection();
        assertThat(connection.expect(Open.class)).isEqualTo(new Open(0, "ggsn7", null, true));
        connection.startTls(OF_PDF.serverContext(OF_GGSN));
        connection.open();

        assertThat(activeContext(OPEN).isActive()).isTrue();
    }

    @Test
    void aCertificateForAnotherNameIsRefused() throws IOException {
        builder.tls(OF_GGSN.clientContext(OF_PDF)).pdf("other.example.net", pdf.address());
        CompletableFuture<Void> connected = dial("other.example.net");
        connection.startTls(OF_PDF.serverContext(OF_GGSN));

        assertThat(failure(connected)).hasMessageContainingAll("TLS failed", "matching other.example.net");
    }

    @Test
    void aCertificateThatIsNotTrustedIsRefused() throws IOException {
        builder.tls(OF_GGSN.clientContext(OF_GGSN));
        CompletableFuture<Void> connected = dial(PDF);
        connection.startTls(OF_PDF.serverContext(OF_GGSN));

        assertThat(failure(connected)).hasMessageContaining("TLS failed");
    }

    @Test
    void aGgsnThatRequiresTlsNeverFallsBackToPlainText() throws IOException {
        builder.tls(OF_GGSN.clientContext(OF_PDF));
        CompletableFuture<Void> connected = dial(PDF);
        connection.send(PLAIN_ACCEPT);

        assertThat(connection.expect(Close.class))
                .isEqualTo(new Close(0, ErrorCode.AUTHENTICATION_REQUIRED, 0x1002, null));
        assertThat(failure(connected)).hasMessageContaining("does not offer TLS");
    }

    private CompletableFuture<Void> dial(String name) {
        start();
        CompletableFuture<Void> connected = ggsn.connect(name);
        connection = pdf.nextConnection();
        connection.expect(Open.class);
        return connected;
    }
}
