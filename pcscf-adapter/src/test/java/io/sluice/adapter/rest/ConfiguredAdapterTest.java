package io.sluice.adapter.rest;

import static io.sluice.adapter.rest.SessionRoutesTest.OFFER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.micrometer.core.instrument.MeterRegistry;
import io.sluice.adapter.call.PcscfRequest;
import io.sluice.adapter.call.SessionUpdater;
import io.sluice.adapter.rest.TestAdapter.Reply;
import io.sluice.testing.TestRedis;
import java.time.Instant;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;

/** An adapter with its settings changed, whose Redis is stopped at the end. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ConfiguredAdapterTest {
    private static final String VIDEO = "c=IN IP6 UE.example\nm=video 4000 RTP/AVP 96";

    private static TestRedis redis;
    private static TestAdapter adapter;

    @BeforeAll
    static void start() {
        redis = TestRedis.start();
        adapter = new TestAdapter(
                redis.arguments(),
                "--sluice.sdp.resolve-host-names=true",
                "--sluice.qos.default-rate.video=5000",
                "--sluice.qos.classes.video=C",
                "--sluice.gates.early-media=open",
                "--sluice.gates.ipv6-source=any",
                "--sluice.limits.components=1",
                "--sluice.limits.concurrent-requests=4",
                "--sluice.timers.session-lifetime=1h");
    }

    @AfterAll
    static void stop() {
        adapter.close();
        stopRedis();
    }

    private static void stopRedis() {
        if (redis != null) {
            redis.close();
            redis = null;
        }
    }

    private static Reply offer(String id, String sdp) {
        return adapter.post(id + "/offer", "from", "ue", "sdp", sdp);
    }

    @Test
    void hostNamesResolveAndTheOperatorsChoicesApply() {

        offer("named", VIDEO);
        Reply reply = adapter.post("named/answer", "from", "network", "sdp", VIDEO);
        assertThat(reply.at("/components/0/qosClass")).isEqualTo("C");
        assertThat(reply.at("/components/0/flows/0/downlink")).isEqualTo("""
                {"rate":5000,"filters":[{"protocol":"udp","source":"any","destination":"2001:db8::33","port":4000,"gate":"open"}]}""");
    }

    @Test
    void aHostNameThatDoesNotResolveIsRefused() {
        assertThat(offer("named", VIDEO.replace("UE", "nobody")).at("/detail")).contains("line 1", "does not resolve");
    }

    @Test
    void moreComponentsThanTheConfiguredLimitAreRefused() {
        assertThat(offer("named", VIDEO + "\nm=audio 0").at("/detail")).contains("line 3", "too many components");
    }

    @Test
    void aRefreshStartsTheLifetimeAgain() {
        offer("long", OFFER);
        Instant later = Instant.parse("2100-01-01T00:00:00Z");
        assertThat(adapter.bean(SessionUpdater.class)
                        .apply("long", adapter.stored("long").orElseThrow(), new PcscfRequest.Refresh(), later)
                        .expires())
                .isEqualTo(later.plusSeconds(3600));
    }

    @Test
    void overloadShedsNewSessionsFirstAndReleasesNever() {
        offer("old", OFFER);
        LoadShedder shedder = adapter.bean(LoadShedder.class);
        IntStream.range(0, 3).forEach(waiting -> shedder.enter(new PcscfRequest.Refresh()));
        assertTryAgain(offer("new", OFFER), "takes no new sessions");
        assertThat(offer("old", OFFER).status()).isEqualTo(200);

        shedder.enter(new PcscfRequest.Refresh());
        assertTryAgain(offer("old", OFFER), "the service is full");
        assertThat(adapter.post("old/release").status()).isEqualTo(204);
        assertThat(adapter.bean(MeterRegistry.class)
                        .get("sluice.shed")
                        .tag("kind", "session")
                        .counter()
                        .count())
                .isEqualTo(2);

        IntStream.range(0, 4).forEach(waiting -> shedder.leave());
        assertThat(offer("new", OFFER).status()).isEqualTo(201);
    }

    @Test
    void aSettingOutOfRangeStopsTheStartWithOneSentence() {
        assertThatThrownBy(() -> new TestAdapter(redis.arguments(), "--sluice.limits.early-dialogs=0"))
                .hasMessage("sluice.limits.early-dialogs must be at least 1.");
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void whileTheStoreIsAwayRequestsGet503WithRetryAfter() {
        stopRedis();
        assertTryAgain(offer("late", OFFER), "Redis");
        assertTryAgain(adapter.get("/v1/sessions/late"), "Redis");
    }

    private static void assertTryAgain(Reply reply, String cause) {
        assertThat(reply.status()).isEqualTo(503);
        assertThat(reply.header("Retry-After")).isEqualTo("1");
        assertThat(reply.at("/detail")).contains(cause);
    }
}
