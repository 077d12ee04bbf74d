package io.sluice.system.faults;

import static io.sluice.testing.Polling.awaiting;
import static io.sluice.testing.Polling.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.go.Decision;
import io.sluice.go.ErrorCode;
import io.sluice.go.GoMessage;
import io.sluice.go.Handle;
import io.sluice.standalone.serve.RunningServices;
import io.sluice.system.harness.RawGgsn;
import io.sluice.system.harness.RawHttp;
import io.sluice.testing.ProcessSignal;
import io.sluice.testing.RedisProcess;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** One replica, a real process, stalls, dies or is shut down, and another takes over. */
class ReplicasIT {
    private static RedisProcess redis;
    private static List<String> settings;
    private static RunningServices survivor;
    private static RetryingPcscf pcscf;
    private static ReplicaProcess victim;

    private final String pep = "ggsn-" + UUID.randomUUID();

    @BeforeAll
    static void start() {
        redis = RedisProcess.start();
        settings = new ArrayList<>(InProcessServices.redisArguments(redis));
        settings.addAll(List.of(
                "--sluice.go.keep-alive=0s", "--sluice.timers.session-release=2s", "--spring.data.redis.timeout=30s"));
        victim = new ReplicaProcess("serve", settings);
        survivor = InProcessServices.adapterAndPdf(settings);
        pcscf = new RetryingPcscf(survivor.rest());
    }

    @AfterAll
    static void stop() {
        victim.close();
        survivor.close();
        redis.close();
    }

    @BeforeEach
    void reviveTheVictim() {
        if (!victim.handle().isAlive()) {
            victim.restart();
        }
        victim.ready();
    }

    @Test
    void aStalledPdfCannotOverwriteItsSuccessor() {
        try (RawGgsn before = new RawGgsn(victim.go()).open(pep);
                RawGgsn after = new RawGgsn(survivor.go())) {
            VoiceCall call = new VoiceCall(pcscf).activate(before, 1);
            VoiceCall abandoned = new VoiceCall(pcscf);
            victim.signal(ProcessSignal.STOP);
            before.delete(1);
            before.send(new GoMessage.AuthorizationRequest(Handle.of(2), List.of(abandoned.binding)));
            after.reopen(pep).activate(1, call.binding);
            after.activate(3, abandoned.binding);
            after.send(new GoMessage.SynchronizeComplete(null));

            victim.signal(ProcessSignal.CONT);

            before.expectClose(ErrorCode.COMMUNICATION_FAILURE);
            abandoned.expectEvents("bearer-authorized");
            call.expectEvents("bearer-authorized").release();
            after.enforce(1, Decision.ChangeGates.class);
        }
    }

    @Test
    void aStalledAdapterDoesNotCarryOutAWriteThatThePcscfHasGivenUpOn() throws IOException {
        VoiceCall call = new VoiceCall(new RetryingPcscf(victim.rest()));
        victim.signal(ProcessSignal.STOP);
        try (RawHttp late = new RawHttp(victim.rest())) {
            late.post(call.id + "/offer?from=ue", "application/sdp", VoiceCall.UE.bytes());
            // A P-CSCF waits out its timeout on the stalled adapter, turns to the other, and the call runs its course.
            new RetryingPcscf(victim.rest(), survivor.rest()).post(call.id, "release", Map.of());

            victim.signal(ProcessSignal.CONT);

            assertThat(late.status()).isEqualTo(503);
        }
        assertThat(call.session().path("state").asString()).isEqualTo("released");
        new VoiceCall(new RetryingPcscf(victim.rest()));
    }

    @Test
    void aTimerTakesEffectOnceThoughTheReplicaThatSetItHasDied() {
        try (RunningServices another = InProcessServices.pdf(settings);
                RawGgsn ggsn = new RawGgsn(another.go()).open(pep)) {
            VoiceCall call = new VoiceCall(pcscf).activate(ggsn, 1);

            new RetryingPcscf(victim.rest()).post(call.id, "release", Map.of());
            victim.kill();

            ggsn.enforce(1, Decision.ChangeGates.class);
            ggsn.enforce(1, Decision.Revoke.class);
            ggsn.delete(1);
            eventually(() -> assertThat(call.session().path("bearers")).isEmpty());
            call.expectEvents("bearer-authorized", "bearer-revoked");
            ggsn.expectNothing();
        }
    }

    @Test
    void onSigtermReadinessDropsWorkInFlightFinishesAndGgsnsAreToldOfTheShutdown() throws IOException {
        try (RawGgsn ggsn = new RawGgsn(victim.go()).open(pep);
                RawHttp http = new RawHttp(victim.rest())) {
            VoiceCall call = new VoiceCall(pcscf);
            http.send("POST /v1/sessions/" + call.id
                    + "/confirm HTTP/1.1\r\nHost: sluice\r\nExpect: 100-continue\r\nContent-Length: 2\r\n\r\n");
            assertThat(http.status()).isEqualTo(100);
            redis.command("CLIENT PAUSE 120000 WRITE");
            ggsn.send(new GoMessage.AuthorizationRequest(Handle.of(1), List.of(call.binding)));
            ggsn.expectNothing();

            victim.handle().destroy();
            awaiting().until(this::victimIsUnready);
            redis.command("CLIENT UNPAUSE");

            assertThat(ggsn.expect(GoMessage.DecisionMessage.class).decision()).isInstanceOf(Decision.Authorize.class);
            assertThat(ggsn.expectClose(ErrorCode.SHUTTING_DOWN).redirect()).isNull();
            http.send("{}");
            assertThat(http.status()).isEqualTo(200);
        }
        victim.handle().onExit().join();
    }

    @Test
    void aDrainingAdapterGoesOnServingAndClosesEachConnectionAfterItsResponse() throws IOException {
        try (ReplicaProcess draining = new ReplicaProcess("adapter", settings, "--sluice.drain=1h").ready()) {
            Callable<String> connectionHeader = () -> {
                HttpURLConnection http = (HttpURLConnection)
                        draining.rest().resolve("/v1/sessions").toURL().openConnection(java.net.Proxy.NO_PROXY);
                assertThat(http.getResponseCode()).isEqualTo(200);
                return String.valueOf(http.getHeaderField("Connection"));
            };
            awaiting().until(connectionHeader, "keep-alive"::equals);

            draining.handle().destroy();

            awaiting().until(connectionHeader, "close"::equals);
            assertThat(draining.management().isReady()).isFalse();
        }
    }

    @Test
    void aPdfThatShutsDownSendsItsGgsnsToTheConfiguredOne() {
        RunningServices leaving = InProcessServices.pdf(
                settings, "--sluice.go.redirect=127.0.0.1:" + survivor.go().getPort());
        try (RawGgsn ggsn = new RawGgsn(leaving.go()).open(pep)) {
            VoiceCall call = new VoiceCall(pcscf).activate(ggsn, 1);

            leaving.close();

            InetSocketAddress next =
                    ggsn.expectClose(ErrorCode.REDIRECT_TO_PREFERRED_SERVER).redirect();
            assertThat(next).isEqualTo(survivor.go());
            try (RawGgsn moved = new RawGgsn(next).reopen(pep)) {
                moved.activate(1, call.binding);
                call.expectEvents("bearer-authorized");
            }
        }
    }

    private boolean victimIsUnready() {
        try {
            return !victim.management().isReady();
        } catch (IOException refused) {
            return true;
        }
    }
}
