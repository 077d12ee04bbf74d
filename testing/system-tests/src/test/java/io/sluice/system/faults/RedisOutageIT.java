package io.sluice.system.faults;

import static io.sluice.testing.Polling.awaiting;
import static io.sluice.testing.Polling.secondsSince;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.go.Decision;
import io.sluice.go.ErrorCode;
import io.sluice.standalone.client.PcscfClient;
import io.sluice.standalone.serve.RunningServices;
import io.sluice.system.harness.RawGgsn;
import io.sluice.testing.ProcessSignal;
import io.sluice.testing.RedisProcess;
import java.io.IOException;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** One Redis with a log on disk, which goes away and comes back. The services have their default timeouts. */
class RedisOutageIT {
    private static final Decision ERROR_4 = new Decision.Failure(ErrorCode.UNABLE_TO_PROCESS, 0);
    private static RedisProcess redis;
    private static RunningServices services;
    private static ActuatorClient management;
    private static RetryingPcscf pcscf;

    private RawGgsn ggsn;

    @BeforeAll
    static void start() {
        redis = RedisProcess.start("appendonly yes", "appendfsync always");
        services = InProcessServices.adapterAndPdf(
                InProcessServices.redisArguments(redis),
                "--management.server.port=0",
                "--sluice.go.keep-alive=0s",
                "--sluice.timers.session-release=1h");
        management = ActuatorClient.of(services);
        pcscf = new RetryingPcscf(services.rest());
    }

    @AfterAll
    static void stop() {
        services.close();
        redis.close();
    }

    @BeforeEach
    void connect() {
        ggsn = new RawGgsn(services.go()).open("ggsn-" + UUID.randomUUID());
    }

    @AfterEach
    void disconnect() {
        ggsn.close();
    }

    @Test
    void whileRedisIsDeadNewWorkIsRefusedAndAfterwardsTheRestCatchesUp() throws IOException {
        assertSurvivesOutage("killed", redis::kill, redis::restart);
    }

    @Test
    void whileRedisHangsNewWorkIsRefusedAndAfterwardsTheRestCatchesUp() throws IOException {
        assertSurvivesOutage(
                "paused", () -> ProcessSignal.STOP.send(redis.pid()), () -> ProcessSignal.CONT.send(redis.pid()));
    }

    @Test
    void aPdfStaysReadyThroughAnOutageSoThatNoLoadBalancerCutsItsGgsns() throws IOException {
        try (RedisProcess own = RedisProcess.start();
                RunningServices pdf =
                        InProcessServices.pdf(InProcessServices.redisArguments(own), "--management.server.port=0");
                RawGgsn connected = new RawGgsn(pdf.go()).open("connected")) {
            ActuatorClient probes = ActuatorClient.of(pdf);

            own.kill();

            awaiting().until(() -> probes.metric("sluice_redis_up") == 0);
            assertThat(probes.isReady()).isTrue();
            connected.expectNothing();
        }
    }

    @Test
    void aLostScriptCacheCostsNoRequest() {
        VoiceCall call = new VoiceCall(pcscf).activate(ggsn, 1);

        redis.command("SCRIPT FLUSH");

        assertThat(new PcscfClient(services.rest(), null)
                        .post(call.id, "release", Map.of())
                        .status())
                .isEqualTo(204);
        expectGatesToClose(1);
    }

    @Test
    void aRedisThatComesBackEmptyHasTheBearersItForgotRevoked() {
        new VoiceCall(pcscf).activate(ggsn, 1);
        redis.kill();

        redis.restartEmpty();

        ggsn.enforce(1, Decision.Revoke.class);
        ggsn.delete(1);
        new VoiceCall(pcscf).activate(ggsn, 2);
    }

    @Test
    void aRedisThatIsFlushedWithNoOutageHasTheBearersItForgotRevoked() {
        new VoiceCall(pcscf).activate(ggsn, 1);

        redis.command("FLUSHALL");

        ggsn.enforce(1, Decision.Revoke.class);
    }

    private void assertSurvivesOutage(String fault, Runnable leave, Runnable comeBack) throws IOException {
        VoiceCall kept = new VoiceCall(pcscf).activate(ggsn, 1);
        VoiceCall deleted = new VoiceCall(pcscf).activate(ggsn, 2);
        VoiceCall released = new VoiceCall(pcscf).activate(ggsn, 3);
        VoiceCall waiting = new VoiceCall(pcscf);
        PcscfClient once = new PcscfClient(services.rest(), null);

        leave.run();
        CompletableFuture<VoiceCall> release;
        try {
            long start = System.nanoTime();
            assertThat(once.post("new-call", "offer", VoiceCall.OFFER).status()).isEqualTo(503);
            double rest = secondsSince(start);
            start = System.nanoTime();
            assertThat(ggsn.ask(4, waiting.binding)).isEqualTo(ERROR_4);
            System.out.printf("Redis %s: 503 after %.2f s, Error 4 after %.2f s%n", fault, rest, secondsSince(start));

            ggsn.delete(2);
            release = CompletableFuture.supplyAsync(released::release);
            awaiting().until(() -> !management.isReady());
            assertThat(management.isLive()).isTrue();
            ggsn.expectNothing();
        } finally {
            comeBack.run();
        }

        long start = System.nanoTime();
        expectGatesToClose(3);
        release.join();
        deleted.expectEvents("bearer-authorized", "bearer-released");
        System.out.printf("Redis %s: caught up %.2f s after its return%n", fault, secondsSince(start));
        awaiting().until(management::isReady);
        waiting.activate(ggsn, 4);
        kept.expectEvents("bearer-authorized").release();
        expectGatesToClose(1);
    }

    private void expectGatesToClose(int handle) {
        assertThat(ggsn.enforce(handle, Decision.ChangeGates.class).changes())
                .hasSize(4)
                .noneMatch(change -> change.gate().open());
    }
}
