package io.sluice.system.faults;

import static io.sluice.testing.Polling.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.ggsn.Ending;
import io.sluice.ggsn.Ggsn;
import io.sluice.standalone.client.PcscfClient;
import io.sluice.standalone.serve.RunningServices;
import io.sluice.testing.RedisBinary;
import io.sluice.testing.RedisProcess;
import io.sluice.testing.RedisSetup;
import io.sluice.testing.TestHost;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** At its {@code maxmemory}, Redis refuses new sessions and nothing else. */
class FullRedisIT {
    @ParameterizedTest
    @EnumSource(RedisBinary.class)
    void callsGoOnEndAndFreeTheirMemory(RedisBinary binary) throws IOException {
        try (RedisProcess redis = RedisProcess.start(RedisSetup.of(binary));
                RecordingWebhook webhook = new RecordingWebhook(TestHost.LOOPBACK)) {
            List<String> arguments = InProcessServices.redisArguments(redis);
            try (RunningServices services = InProcessServices.adapterAndPdf(
                            arguments,
                            "--management.server.port=0",
                            "--sluice.timers.session-release=500ms",
                            "--sluice.events.webhook-url=" + webhook.url());
                    Ggsn ggsn = Ggsn.builder()
                            .pepId("late")
                            .pdf(VoiceCall.PDF_NAME, services.go())
                            .build()) {
                RetryingPcscf pcscf = new RetryingPcscf(services.rest());
                VoiceCall released = new VoiceCall(pcscf);
                VoiceCall revoked = new VoiceCall(pcscf);
                // So low that Redis stays full to the end, whatever is freed.
                redis.command("CONFIG SET maxmemory 100kb");

                PcscfClient.Reply refusal =
                        new PcscfClient(services.rest(), null).post("new", "offer", VoiceCall.OFFER);
                assertThat(refusal.status()).isEqualTo(503);
                assertThat(refusal.body().path("detail").asString()).contains("maxmemory (OOM)");

                released.activate(ggsn).confirm().awaitGates().holdOrResume().awaitGates();
                revoked.activate(ggsn).confirm().awaitGates();
                released.release();
                pcscf.post(revoked.id, "revoke", Map.of());
                CallOutcomeVerifier verifier = new CallOutcomeVerifier(webhook);
                verifier.ended(released, Ending.REVOKED);
                verifier.ended(revoked, Ending.REVOKED);
                verifier.awaitAll();

                ActuatorClient management = ActuatorClient.of(services);
                eventually(() -> assertThat(management.metric("sluice_redis_memory_ratio"))
                        .isGreaterThan(1));
                assertThat(management.metric("sluice_redis_errors_total\\{cause=\"oom\"}"))
                        .isOne();
                assertThat(management.metric("sluice_redis_errors_total"))
                        .as("errors of any cause")
                        .isOne();
                assertThat(management.isReady()).isTrue();
            }
            LeakCheck.expectNoKeyLeft(arguments, List.of(redis));
        }
    }
}
