package io.sluice.system.faults;

import static io.sluice.testing.Polling.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.ggsn.Ending;
import io.sluice.ggsn.Ggsn;
import io.sluice.go.Decision;
import io.sluice.go.GoMessage;
import io.sluice.go.Handle;
import io.sluice.go.ProvisioningError;
import io.sluice.standalone.client.PcscfClient;
import io.sluice.standalone.serve.RunningServices;
import io.sluice.system.harness.RawGgsn;
import io.sluice.testing.RedisProcess;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import tools.jackson.databind.JsonNode;

/** Faults that could leave a gate wrong while all looks well. Each must end safely, and be told. */
@ExtendWith(OutputCaptureExtension.class)
class FailClosedIT {

    @AutoClose
    private final RedisProcess redis = RedisProcess.start();

    private final RunningServices services = InProcessServices.adapterAndPdf(
            InProcessServices.redisArguments(redis),
            "--management.server.port=0",
            "--logging.level.io.sluice=WARN",
            "--logging.level.io.sluice.pdf.decisions=DEBUG");
    private final RetryingPcscf pcscf = new RetryingPcscf(services.rest());
    private final PcscfClient rest = new PcscfClient(services.rest(), null);
    private final ActuatorClient management = ActuatorClient.of(services);
    private final Ggsn ggsn = ggsn("one");

    @AfterEach
    void stop() {
        ggsn.close();
        services.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"release", "revoke"})
    void anUnreadableSessionIsDeletedByItsEndAndItsBearerRevoked(String end) {
        VoiceCall call = call(ggsn);
        String key = damageTheOnlySession();

        assertThat(rest.post(call.id, end, Map.of()).status()).isEqualTo(204);

        assertRevoked(call);
        assertThat(redis.command("KEYS *").lines())
                .doesNotContain(key)
                .noneMatch(name -> name.matches(".*:(deadlines|outbox|directory)"));
    }

    @Test
    void anUnreadableSessionIsLoggedCountedAndRevokedWhileTheOthersAreListedAndGoOn(CapturedOutput log)
            throws IOException {
        VoiceCall damaged = call(ggsn);
        String key = damageTheOnlySession();
        VoiceCall other = call(ggsn);

        assertThat(rest.get("/v1/sessions").ok().path("sessions"))
                .map(session -> session.path("id").asString())
                .containsExactly(other.id);

        assertRevoked(damaged);
        for (PcscfClient.Reply reply :
                List.of(rest.get("/v1/sessions/" + damaged.id), rest.post(damaged.id, "offer", VoiceCall.OFFER))) {
            assertThat(reply.status()).isEqualTo(500);
            assertThat(reply.body().path("detail").asString()).contains("format version 57", "release or revoke");
        }
        other.holdOrResume().awaitGates();
        assertThat(log.getOut()).containsOnlyOnce("The session at " + key + " cannot be read");
        assertThat(management.metric("sluice_sessions_unreadable_total")).isOne();
    }

    @Test
    void aGgsnThatRepeatsAnUnreadableSessionLosesThatBearerAlone() throws IOException {
        VoiceCall damaged = call(ggsn);
        damageTheOnlySession();
        VoiceCall other = call(ggsn);

        ggsn.reconnect(VoiceCall.PDF_NAME).join();

        assertRevoked(damaged);
        other.holdOrResume().awaitGates();
        assertThat(management.metric("sluice_decisions_total\\{outcome=\"authorize\",reason=\"resynchronization\"}"))
                .isOne();
    }

    /** Every version of Redis refuses by this rule what a full Redis 8 refuses by itself. */
    @Test
    void gatesFollowTheirCallsWhileRedisRefusesSubscribe(CapturedOutput log) throws IOException {
        VoiceCall early = call(ggsn);
        redis.command("ACL SETUSER default -subscribe");

        try (Ggsn late = ggsn("late")) {
            VoiceCall polled = call(late);
            polled.holdOrResume().awaitGates();
            early.holdOrResume().awaitGates();
            assertThat(management.metric("sluice_redis_subscriptions_refused")).isOne();
            assertThat(log.getOut()).containsOnlyOnce("Redis refuses SUBSCRIBE");

            redis.command("ACL SETUSER default +subscribe");
            eventually(() -> assertThat(management.metric("sluice_redis_subscriptions_refused"))
                    .isZero());
            polled.holdOrResume().awaitGates();
        }
    }

    @Test
    void gatesThatTheGgsnFailsToOpenAreNotInForceAndTheFailureIsLoggedAndCounted(CapturedOutput log)
            throws IOException {
        try (RawGgsn raw = new RawGgsn(services.go()).open("raw")) {
            raw.negotiate(RawGgsn.UNLIMITED);
            VoiceCall call = new VoiceCall(pcscf).activate(raw, 1);
            expectNotInForceBecause(call, null);
            call.holdOrResume();
            raw.enforce(1, Decision.ChangeGates.class);
            call.holdOrResume();
            raw.receive(1, Decision.ChangeGates.class);
            expectNotInForceBecause(call, "its GGSN has yet to report on the last decision");

            raw.send(new GoMessage.Report(
                    Handle.of(1), false, null, new ProvisioningError(ProvisioningError.Code.AVAIL_MEM_EXHAUSTED)));

            expectNotInForceBecause(call, "its GGSN did not carry out the last decision");
            eventually(() -> assertThat(log.getOut())
                    .contains(
                            "gates (session-change) close downlink to 192.0.2.1 port 49170",
                            "gates (session-change) open downlink to 192.0.2.1 port 49170",
                            "session [%s] Call-ID [%s]: a decision failed: the GGSN reported failure: it is out of memory"
                                    .formatted(call.id, call.id)));
            assertThat(management.metric("sluice_decision_failures_total")).isOne();
        }
    }

    @Test
    void aBearerIsNotInForceWhileItsGgsnIsAwayNorUntilItIsRepeated() {
        VoiceCall call;
        try (RawGgsn raw = new RawGgsn(services.go()).open("raw")) {
            raw.negotiate(RawGgsn.UNLIMITED);
            call = new VoiceCall(pcscf).activate(raw, 1);
        }
        expectNotInForceBecause(call, "its GGSN is away");

        try (RawGgsn again = new RawGgsn(services.go()).reopen("raw")) {
            expectNotInForceBecause(call, "its GGSN is away");
            again.activate(1, call.binding);
            expectNotInForceBecause(call, null);
        }
    }

    private void expectNotInForceBecause(VoiceCall call, String cause) {
        eventually(() -> {
            JsonNode explained = pcscf.get(call.id + "/explain").at("/bearers/0");
            assertThat(explained.path("notInForceBecause").asString(null)).isEqualTo(cause);
            assertThat(explained.path("inForce").booleanValue()).isEqualTo(cause == null);
            assertThat(call.session().at("/bearers/0/inForce").booleanValue()).isEqualTo(cause == null);
        });
    }

    /** A call in which nothing more is on its way. */
    private VoiceCall call(Ggsn on) {
        VoiceCall call = new VoiceCall(pcscf).activate(on).confirm().awaitGates();
        expectNotInForceBecause(call, null);
        return call;
    }

    /** Makes its first byte, the format version, 57. */
    private String damageTheOnlySession() {
        String key = redis.command("KEYS *:s:*");
        redis.command("SETRANGE " + key + " 0 9");
        return key;
    }

    private static void assertRevoked(VoiceCall call) {
        assertThat(call.context().whenEnded())
                .succeedsWithin(Duration.ofSeconds(20))
                .isEqualTo(Ending.REVOKED);
    }

    private Ggsn ggsn(String pepId) {
        return Ggsn.builder()
                .pepId(pepId)
                .pdf(VoiceCall.PDF_NAME, services.go())
                .build();
    }
}
