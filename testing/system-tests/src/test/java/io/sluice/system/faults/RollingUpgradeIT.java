package io.sluice.system.faults;

import static io.sluice.testing.Polling.awaiting;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.ggsn.Ending;
import io.sluice.ggsn.Ggsn;
import io.sluice.session.SessionEvent;
import io.sluice.session.SessionKey;
import io.sluice.session.TaggedField;
import io.sluice.session.TaggedFields;
import io.sluice.standalone.client.GateVerifier;
import io.sluice.standalone.serve.RunningServices;
import io.sluice.store.redis.SessionStore;
import io.sluice.system.harness.Release;
import io.sluice.testing.RedisProcess;
import io.sluice.testing.SluiceProcess;
import io.sluice.testing.TestHost;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** An earlier release and this build share one Redis, each as an adapter and a PDF. */
@ParameterizedClass
@EnumSource(Release.class)
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class RollingUpgradeIT {
    /** Offer, answer and confirmation, and then the offer and answer of a hold. */
    private static final int WRITES = 5;

    @Parameter
    private Release release;

    private RedisProcess redis;

    private RecordingWebhook webhook;

    private ReplicaProcess released;

    private ReplicaProcess current;

    @BeforeParameterizedClassInvocation(injectArguments = false)
    void start() throws IOException {
        Path jar = release.jar();
        redis = RedisProcess.start();
        webhook = new RecordingWebhook(TestHost.LOOPBACK);
        List<String> settings = new ArrayList<>(InProcessServices.redisArguments(redis));
        settings.addAll(
                List.of("--sluice.timers.session-release=500ms", "--sluice.events.webhook-url=" + webhook.url()));
        released = new ReplicaProcess(
                TestHost.LOOPBACK, arguments -> SluiceProcess.command(jar, arguments), "serve", settings);
        current = new ReplicaProcess("serve", settings);
    }

    @AfterParameterizedClassInvocation(injectArguments = false)
    void stop() throws Exception {
        for (AutoCloseable part : new AutoCloseable[] {current, released, webhook, redis}) {
            if (part != null) {
                part.close();
            }
        }
    }

    @BeforeEach
    void runBoth() {
        for (ReplicaProcess replica : List.of(released, current)) {
            if (!replica.handle().isAlive()) {
                replica.restart();
            }
        }
        released.ready();
        current.ready();
    }

    @Test
    void callsOutlastAnUpgradeAndItsRollback() {
        current.stop();
        try (Ggsn one = ggsn("one", released, current);
                Ggsn two = ggsn("two", released, current);
                CallGenerator calls = new CallGenerator(
                        new RetryingPcscf(released.rest(), current.rest()),
                        List.of(one, two),
                        new CallOutcomeVerifier(webhook),
                        Duration.ofMillis(200))) {
            calls.awaitProgress();

            replace(released, current, calls);
            replace(current, released, calls);

            calls.endAllCalls();
        }
        released.stop();
        LeakCheck.expectNoKeyLeft(InProcessServices.redisArguments(redis), List.of(redis));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void eitherAdapterCanTakeEachWriteOfACallWithExchangeLabels(boolean onTheReleasedPdf) {
        ReplicaProcess pdf = onTheReleasedPdf ? released : current;
        CallOutcomeVerifier verifier = new CallOutcomeVerifier(webhook);
        try (Ggsn ggsn = ggsn("ggsn-" + onTheReleasedPdf, pdf, pdf)) {
            for (int choice = 0; choice < 1 << WRITES; choice++) {
                // The P-CSCF takes its adapters in turn, so the resumption and the release are shared out too.
                BitSet onCurrent = BitSet.valueOf(new long[] {choice});
                URI[] adapters = IntStream.range(0, WRITES)
                        .mapToObj(write -> (onCurrent.get(write) ? current : released).rest())
                        .toArray(URI[]::new);

                VoiceCall call = VoiceCall.withExchangeLabels(new RetryingPcscf(adapters))
                        .activate(ggsn)
                        .confirm()
                        .awaitGates();
                call.holdOrResume().awaitGates().holdOrResume().awaitGates();

                verifier.ended(call.release(), Ending.REVOKED);
            }
            verifier.awaitAll();
        }
    }

    @Test
    void whatOnlyThisBuildKnowsOutlastsTheWritesOfAReleasedPdf() {
        RetryingPcscf pcscf = new RetryingPcscf(current.rest());
        try (Ggsn ggsn = ggsn("ggsn", released, released)) {
            VoiceCall call = VoiceCall.withExchangeLabels(pcscf)
                    .activate(ggsn)
                    .confirm()
                    .holdOrResume()
                    .awaitGates();

            JsonNode reply = pcscf.post(
                    call.id, "answer", Map.of("from", "network", "sdp", VoiceCall.NETWORK.text(), "exchange", "1"));

            assertThat(reply.path("warnings").toString())
                    .as("a repeat of the first answer")
                    .contains("exchange");
            assertThat(GateVerifier.agree(new RetryingPcscf(released.rest()).get(call.id), call.context()))
                    .isTrue();
            call.assertGates();
            call.release();
        }
    }

    @Test
    void aReleasedReplicaReadsPastTaggedFieldsAndLabeledEventsAndThisBuildKeepsThem() {
        RetryingPcscf pcscf = new RetryingPcscf(current.rest());
        try (Ggsn ggsn = ggsn("ggsn-tags", current, current);
                RunningServices later = InProcessServices.pdf(InProcessServices.redisArguments(redis))) {
            VoiceCall call = new VoiceCall(pcscf).activate(ggsn).expectEvents("bearer-authorized");
            SessionStore store = later.context().getBean(SessionStore.class);
            TaggedField<String> field = TaggedField.text(900);
            SessionEvent event = new SessionEvent(
                    SessionEvent.Type.UNKNOWN,
                    Instant.now(),
                    null,
                    null,
                    null,
                    null,
                    TaggedFields.NONE.with(SessionEvent.TYPE_LABEL, "call-parked"));
            store.updateIfPresent(
                            SessionKey.of(call.id),
                            session -> session.with(session.tagged().with(field, "kept"))
                                    .with(event))
                    .join();

            call.confirm().awaitGates().expectEvents("bearer-authorized", "call-parked");

            assertThat(store.read(SessionKey.of(call.id))
                            .join()
                            .orElseThrow()
                            .tagged()
                            .get(field))
                    .isEqualTo("kept");
            RetryingPcscf old = new RetryingPcscf(released.rest());
            assertThat(old.get(call.id + "/events").path("events"))
                    .singleElement()
                    .isEqualTo(call.events().get(0));
            old.post(call.id, "release", Map.of());
            assertThat(call.context().whenEnded())
                    .succeedsWithin(Duration.ofMinutes(1))
                    .isEqualTo(Ending.REVOKED);
        }
    }

    /** As the chart does it: the new replica starts, both serve for a while, and the old one is told to stop. */
    private static void replace(ReplicaProcess old, ReplicaProcess next, CallGenerator calls) {
        next.restart();
        next.ready();
        awaiting()
                .pollInterval(Duration.ofMillis(200))
                .until(() -> next.metric("sluice_rest_requests_seconds_count") > 0);
        calls.awaitProgress();
        old.stop();
        calls.awaitProgress();
    }

    private static Ggsn ggsn(String pepId, ReplicaProcess first, ReplicaProcess second) {
        return Ggsn.builder()
                .pepId(pepId)
                .pdf(VoiceCall.PDF_NAME, first.go(), second.go())
                .build();
    }
}
