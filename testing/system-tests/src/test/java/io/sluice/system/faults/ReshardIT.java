package io.sluice.system.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.ggsn.Ggsn;
import io.sluice.standalone.serve.RunningServices;
import io.sluice.testing.RedisBinary;
import io.sluice.testing.RedisCluster;
import io.sluice.testing.RedisSetup;
import io.sluice.testing.TestHost;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** {@code redis-cli --cluster reshard} under calls, with the default of not waiting for replicas. */
class ReshardIT {
    @ParameterizedTest
    @EnumSource(RedisBinary.class)
    void noCallIsLostAndNoSessionLosesItsDeadline(RedisBinary binary) throws IOException {
        try (RedisCluster cluster = RedisCluster.start(RedisSetup.of(binary).withReplicas(0));
                RecordingWebhook webhook = new RecordingWebhook(TestHost.LOOPBACK)) {
            try (RunningServices services = InProcessServices.adapterAndPdf(
                            cluster.arguments(),
                            "--management.server.port=0",
                            "--sluice.timers.session-release=500ms",
                            "--sluice.events.webhook-url=" + webhook.url());
                    Ggsn ggsn = Ggsn.builder()
                            .pepId("ggsn")
                            .pdf(VoiceCall.PDF_NAME, services.go())
                            .build();
                    CallGenerator calls = new CallGenerator(
                            new RetryingPcscf(services.rest()),
                            List.of(ggsn),
                            new CallOutcomeVerifier(webhook),
                            Duration.ofMillis(5))) {
                calls.awaitProgress();

                cluster.reshard(1000);

                calls.awaitProgress();
                calls.endAllCalls();
                assertThat(ActuatorClient.of(services).metric("sluice_index_repairs_total"))
                        .isZero();
                assertThat(ActuatorClient.of(services).metric("sluice_redis_errors_total\\{cause=\"refused\"}"))
                        .as("scripts that failed half way")
                        .isZero();
            }
            LeakCheck.expectNoKeyLeft(cluster.arguments(), cluster.primaries());
        }
    }
}
