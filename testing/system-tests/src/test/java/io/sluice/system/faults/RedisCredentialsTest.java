package io.sluice.system.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sluice.go.Decision;
import io.sluice.service.launch.StartupException;
import io.sluice.standalone.serve.RunningServices;
import io.sluice.system.harness.RawGgsn;
import io.sluice.testing.Ports;
import io.sluice.testing.RedisProcess;
import io.sluice.testing.SelfSignedCertificate;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A Redis that wants TLS and a password or a user, reached through Spring's settings alone. */
class RedisCredentialsTest {
    private static RedisProcess redis;
    private static List<String> overTls;

    @BeforeAll
    static void start(@TempDir Path directory) {
        SelfSignedCertificate identity = SelfSignedCertificate.of("redis.localhost");
        Path certificate = identity.writeCertificate(directory.resolve("redis.crt"));
        Path key = identity.writeKey(directory.resolve("redis.key"));
        int port = Ports.free();
        redis = RedisProcess.start(
                "requirepass for-anyone",
                "user sluice on >for-sluice ~sluice:* resetchannels &sluice:* +@all -@dangerous",
                "tls-port " + port,
                "tls-cert-file " + certificate,
                "tls-key-file " + key,
                "tls-auth-clients no");
        overTls = List.of(
                "--spring.data.redis.host=127.0.0.1",
                "--spring.data.redis.port=" + port,
                "--spring.data.redis.timeout=30s",
                "--spring.data.redis.ssl.bundle=redis",
                "--spring.ssl.bundle.pem.redis.truststore.certificate=" + certificate.toUri());
    }

    @AfterAll
    static void stop() {
        redis.close();
    }

    @Test
    void aCallIsMadeOverTlsAsAUserLimitedToSluicesKeysAndChannels() {
        try (RunningServices services = InProcessServices.adapterAndPdf(
                        overTls, "--spring.data.redis.username=sluice", "--spring.data.redis.password=for-sluice");
                RawGgsn ggsn = new RawGgsn(services.go()).open("ggsn")) {
            new VoiceCall(new RetryingPcscf(services.rest())).activate(ggsn, 1).release();

            ggsn.enforce(1, Decision.ChangeGates.class);
        }
    }

    @Test
    void aPasswordAloneWillDo() {
        try (RunningServices pdf = InProcessServices.pdf(
                        InProcessServices.redisArguments(redis), "--spring.data.redis.password=for-anyone");
                RawGgsn ggsn = new RawGgsn(pdf.go()).open("ggsn")) {
            assertThat(ggsn.negotiate(RawGgsn.UNLIMITED).enabled()).isTrue();
        }
    }

    @Test
    void aWrongPasswordStopsTheStartAndIsNotRepeated() {
        assertThatThrownBy(() -> InProcessServices.pdf(
                        InProcessServices.redisArguments(redis), "--spring.data.redis.password=a-mistake"))
                .isInstanceOf(StartupException.class)
                .hasMessageContaining("WRONGPASS")
                .hasMessageNotContaining("a-mistake");
    }
}
