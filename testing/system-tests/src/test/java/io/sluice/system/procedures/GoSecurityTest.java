package io.sluice.system.procedures;

import static io.sluice.system.procedures.Call.NETWORK_VOICE;
import static io.sluice.system.procedures.Call.UE_VOICE;
import static io.sluice.testing.Patience.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.handler.ssl.JdkSslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import io.sluice.ggsn.Ggsn;
import io.sluice.ggsn.GgsnBuilder;
import io.sluice.ggsn.GoListener;
import io.sluice.ggsn.PdpContext;
import io.sluice.go.ErrorCode;
import io.sluice.go.GoMessage;
import io.sluice.go.IntegrityKey;
import io.sluice.go.Keys;
import io.sluice.service.launch.StartupException;
import io.sluice.standalone.serve.RunningServices;
import io.sluice.standalone.serve.StandaloneApplication;
import io.sluice.system.harness.RawGgsn;
import io.sluice.testing.SelfSigned;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** TS 29.207 6.5: the PDF admits no stranger. */
class GoSecurityTest {
    private static final String PDF = "pdf.localhost";

    private static GgsnBuilder emulator(Lab lab, String pepId) {
        return Ggsn.builder()
                .pepId(pepId)
                .pdf(PDF, lab.services.go())
                .openTimeout(Duration.ofMinutes(1))
                .decisionTimeout(Duration.ofMinutes(1));
    }

    private static void makesACall(Lab lab, Ggsn ggsn) {
        Call call = new Call(lab).exchange(UE_VOICE, NETWORK_VOICE);
        PdpContext context = ggsn.activate(List.of(call.binding())).join();
        call.post("revoke");
        eventually(() -> assertThat(context.isActive()).isFalse());
    }

    private static void isRefused(GgsnBuilder builder) {
        try (Ggsn ggsn = builder.build()) {
            assertThatThrownBy(() -> ggsn.connect(PDF).join()).isInstanceOf(CompletionException.class);
        }
    }

    private static GoMessage.Close refusal(Lab lab, GoMessage.Open open, ErrorCode error) {
        try (RawGgsn ggsn = new RawGgsn(lab.services.go())) {
            ggsn.send(open);
            return ggsn.expectClose(error);
        }
    }

    private static GoMessage.Open open(String pepId) {
        return new GoMessage.Open(GoMessage.CLIENT_TYPE, pepId, null, false);
    }

    @Nested
    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    class WithKeys {
        private final Lab lab = new Lab(
                List.of(),
                Stream.of(
                                key(0, 1, "first"),
                                key(1, 2, "second"),
                                key(2, 3, "retired"),
                                Stream.of("--sluice.go.integrity.keys[2].expires=2020-01-01T00:00:00Z"))
                        .flatMap(settings -> settings)
                        .toArray(String[]::new));

        private static Stream<String> key(int index, int id, String secret) {
            return Stream.of("pep=ggsn1", "id=" + id, "secret=" + secret)
                    .map(field -> "--sluice.go.integrity.keys[" + index + "]." + field);
        }

        private static Keys keys(int id, String secret) {
            return pep -> List.of(new IntegrityKey(id, secret.getBytes(UTF_8)));
        }

        @AfterAll
        void stop() {
            lab.close();
        }

        @Test
        void aGgsnThatSignsIsServedAndChangesItsKeyOnALiveConnection() {
            IntegrityKey first = new IntegrityKey(1, "first".getBytes(UTF_8));
            IntegrityKey second = new IntegrityKey(2, "second".getBytes(UTF_8));
            AtomicReference<List<IntegrityKey>> keys = new AtomicReference<>(List.of(first));
            AtomicInteger accepts = new AtomicInteger();
            GoListener counter = new GoListener() {
                @Override
                public void received(String pdf, GoMessage message) {
                    accepts.addAndGet(message instanceof GoMessage.Accept ? 1 : 0);
                }
            };
            try (Ggsn ggsn = emulator(lab, "ggsn1")
                    .integrity(pep -> keys.get())
                    .listener(counter)
                    .build()) {
                makesACall(lab, ggsn);
                keys.set(List.of(second, first));
                makesACall(lab, ggsn);
                keys.set(List.of(second));
                makesACall(lab, ggsn);
            }
            assertThat(accepts).as("one for integrity and one for Go").hasValue(2);
        }

        @Test
        void aGgsnThatDoesNotSignIsToldThatItMust() {
            assertThat(refusal(lab, open("ggsn1"), ErrorCode.AUTHENTICATION_REQUIRED)
                            .clientType())
                    .isZero();
        }

        @Test
        void aWrongAnExpiredOrAnotherGgsnsKeyIsRefused() {
            isRefused(emulator(lab, "ggsn1").integrity(keys(1, "guess")));
            isRefused(emulator(lab, "ggsn1").integrity(keys(3, "retired")));
            isRefused(emulator(lab, "ggsn2").integrity(keys(1, "first")));
        }
    }

    @Nested
    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    class WithTls {
        private Lab lab;

        @BeforeAll
        void start(@TempDir Path directory) throws Exception {
            KeyStore trusted = KeyStore.getInstance("PKCS12");
            trusted.load(null, null);
            trusted.setCertificateEntry("ggsn1", SelfSigned.of("ggsn1").certificate());
            try (OutputStream out = Files.newOutputStream(directory.resolve("trusted.p12"))) {
                trusted.store(out, SelfSigned.PASSWORD.toCharArray());
            }
            lab = new Lab(
                    List.of(),
                    "--sluice.go.tls.bundle=go",
                    "--spring.ssl.bundle.jks.go.keystore.location="
                            + SelfSigned.of(PDF).keyStore().toUri(),
                    "--spring.ssl.bundle.jks.go.keystore.password=" + SelfSigned.PASSWORD,
                    "--spring.ssl.bundle.jks.go.truststore.location="
                            + directory.resolve("trusted.p12").toUri(),
                    "--spring.ssl.bundle.jks.go.truststore.password=" + SelfSigned.PASSWORD);
        }

        private static SSLContext as(String name) throws SSLException {
            SelfSigned own = SelfSigned.of(name);
            return ((JdkSslContext) SslContextBuilder.forClient()
                            .sslProvider(SslProvider.JDK)
                            .keyManager(own.key(), own.certificate())
                            .trustManager(SelfSigned.of(PDF).certificate())
                            .build())
                    .context();
        }

        @AfterAll
        void stop() {
            lab.close();
        }

        @Test
        void aGgsnWithATrustedCertificateIsServedInsideTls() throws SSLException {
            try (Ggsn ggsn = emulator(lab, "ggsn1").tls(as("ggsn1")).build()) {
                makesACall(lab, ggsn);
            }
        }

        @Test
        void anUntrustedCertificateOrAnotherGgsnsIsRefused() throws SSLException {
            isRefused(emulator(lab, "stranger").tls(as("stranger")));
            isRefused(emulator(lab, "ggsn2").tls(as("ggsn1")));
        }

        @Test
        void aPlainOpenIsToldThatTlsIsRequired() {
            assertThat(refusal(lab, open("ggsn1"), ErrorCode.AUTHENTICATION_REQUIRED)
                            .subCode())
                    .isEqualTo(0x1002);
        }
    }

    @Nested
    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    class WithLimits {
        private final Lab lab = new Lab(
                List.of(),
                "--sluice.go.allowed-peps=ggsn1,ggsn2",
                "--sluice.go.allowed-addresses=127.0.0.0/8",
                "--sluice.go.open-timeout=3s",
                "--sluice.limits.connections=2");

        @AfterEach
        void awaitNoConnections() {
            eventually(() -> {
                try (RawGgsn first = new RawGgsn(lab.services.go());
                        RawGgsn second = new RawGgsn(lab.services.go())) {
                    for (RawGgsn each : List.of(first, second)) {
                        each.send(open("stranger"));
                        each.expectClose(ErrorCode.AUTHENTICATION_FAILURE);
                    }
                }
            });
        }

        @AfterAll
        void stop() {
            lab.close();
        }

        @Test
        void aPepIdThatIsNotListedIsRefused() {
            refusal(lab, open("ggsn3"), ErrorCode.AUTHENTICATION_FAILURE);
        }

        @Test
        void aConnectionThatNeverOpensIsClosed() {
            try (RawGgsn silent = new RawGgsn(lab.services.go())) {
                silent.expectClose(ErrorCode.COMMUNICATION_FAILURE);
            }
        }

        @Test
        void aConnectionBeyondTheCapIsRefusedAndTheOthersGoOn() {
            try (RawGgsn first = new RawGgsn(lab.services.go()).open("ggsn1");
                    RawGgsn second = new RawGgsn(lab.services.go()).open("ggsn2");
                    RawGgsn third = new RawGgsn(lab.services.go())) {
                third.expectClose(ErrorCode.UNABLE_TO_PROCESS);
                first.expectNothing();
                second.expectNothing();
            }
        }

        @Test
        void securityThatIsNotSetUpIsDeclinedAsRfc4261Says() {
            assertThat(refusal(lab, new GoMessage.Open(0, "ggsn1", null, true), ErrorCode.UNKNOWN_COPS_OBJECT)
                            .subCode())
                    .isEqualTo(0x1002);
            assertThat(refusal(lab, new GoMessage.Open(0, "ggsn1", null, false), ErrorCode.AUTHENTICATION_REQUIRED)
                            .subCode())
                    .isEqualTo(0x1000);
        }
    }

    @Test
    void anAddressThatIsNotListedIsRefused() {
        try (Lab lab = new Lab(List.of(), "--sluice.go.allowed-addresses=192.0.2.0/24");
                RawGgsn ggsn = new RawGgsn(lab.services.go())) {
            ggsn.expectClose(ErrorCode.AUTHENTICATION_FAILURE);
        }
    }

    @Test
    void aGgsnThatIsSilentForAKeepAliveTimeIsClosed() {
        try (RunningServices services =
                        RunningServices.start(StandaloneApplication.temporary(), List.of("--sluice.go.keep-alive=1s"));
                RawGgsn ggsn = new RawGgsn(services.go())) {
            ggsn.send(open("ggsn1"));

            assertThat(ggsn.expect(GoMessage.Accept.class).keepAliveSeconds()).isEqualTo(1);
            ggsn.expectClose(ErrorCode.COMMUNICATION_FAILURE);
        }
    }

    /** The address is not this machine's, and the refusal comes before any attempt to bind it. */
    @Test
    void listeningBeyondLoopbackWithoutCredentialsIsRefusedAtStartUp() {
        List<String> settings = List.of(
                "--sluice.bind-address=192.0.2.1",
                "--server.address=127.0.0.1",
                "--management.server.address=127.0.0.1");

        assertThatThrownBy(() -> RunningServices.start(StandaloneApplication.temporary(), settings))
                .isInstanceOf(StartupException.class)
                .hasMessageStartingWith("The Go interface would listen on 192.0.2.1 without credentials");
    }
}
