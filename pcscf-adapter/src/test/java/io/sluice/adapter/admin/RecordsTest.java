package io.sluice.adapter.admin;

import static io.sluice.testing.Polling.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import io.sluice.adapter.rest.TestAdapter;
import io.sluice.adapter.webhook.FakeWebhook;
import io.sluice.session.SessionKey;
import io.sluice.store.redis.RecordStore;
import io.sluice.store.redis.RecordTrimmer;
import io.sluice.store.redis.SessionStore;
import io.sluice.store.redis.StoreConnection;
import io.sluice.testing.RedisProcess;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;
import tools.jackson.databind.JsonNode;

/** The records of calls in a network that has no gateway. The UE 10.1.0.9 may have no call. */
class RecordsTest {

    private static RedisProcess redis;
    private static FakeWebhook webhook;
    private static TestAdapter adapter;

    @BeforeAll
    static void start() throws IOException {
        redis = RedisProcess.start();
        webhook = new FakeWebhook();
        adapter = adapterWith("--sluice.events.webhook-url=" + webhook.url());
    }

    @BeforeEach
    void startEmpty() {
        redis.command("FLUSHALL");
    }

    @AfterAll
    static void stop() {
        adapter.close();
        webhook.close();
        redis.close();
    }

    @Test
    void aCallIsRecordedOnceInTheListTheLogAndAtTheWebhook() {
        ListAppender<ILoggingEvent> log = new ListAppender<>();
        log.start();
        ((Logger) LoggerFactory.getLogger("io.sluice.records")).addAppender(log);
        offer(adapter, "once", "10.1.0.1");
        adapter.post("once/answer", "from", "network", "sdp", sdp("198.51.100.9"));
        adapter.post("once/confirm");
        assertThat(Stream.of("ue=10.1.0.1", "party=+4930123", "party=sip:bob@example.net"))
                .allSatisfy(
                        query -> assertThat(adapter.get("/v1/sessions?" + query).at("/sessions/0/id"))
                                .isEqualTo("once"));
        Stream.of("release", "release", "revoke").forEach(route -> adapter.post("once/" + route));

        JsonNode record = assertThat(records("")).singleElement().actual();
        assertThat(record.toString())
                .contains(
                        "\"callId\":\"once@host\"",
                        "\"caller\":\"tel:+4930123\"",
                        "\"ue\":\"10.1.0.1\"",
                        "\"network\":\"lan\"",
                        "\"answered\":",
                        "\"media\":[{\"type\":\"audio\",\"uplinkRate\":100800,\"downlinkRate\":100800}]",
                        "\"cause\":\"release\"",
                        "the network has no gateway");
        assertThat(log.list).map(ILoggingEvent::getFormattedMessage).containsOnlyOnce(record.toString());
        eventually(() -> assertThat(webhook.bodies())
                .filteredOn(body -> body.contains("once@host"))
                .singleElement()
                .asString()
                .contains("\"type\":\"call-record\"", record.toString()));
    }

    @Test
    void aRefusedCallIsRecordedOnceAndLeavesNoSession() {
        IntStream.range(0, 2)
                .forEach(repeat -> assertThat(
                                offer(adapter, "refused", "10.1.0.9").status())
                        .isEqualTo(403));

        assertThat(records("ue=10.1.0.9"))
                .singleElement()
                .asString()
                .contains("\"cause\":\"network-full\"", "The call was refused");
        assertThat(adapter.get("/v1/sessions").json().path("sessions")).isEmpty();
        eventually(() -> assertThat(webhook.bodies()).anyMatch(body -> body.contains("\"session\":\"refused\"")));
    }

    @Test
    void aCallThatThePdfEndsIsRecordedByAnAdapterAndAnOperatorsEndIsNamed() {
        offer(adapter, "expired", "10.1.0.1");
        adapter.bean(SessionStore.class)
                .updateIfPresent(
                        SessionKey.of("expired"),
                        session -> session.release("expiry", session.identity().created()))
                .join();
        offer(adapter, "revoked", "10.1.0.1");
        adapter.post("revoked/revoke");

        eventually(() -> assertThat(records(""))
                .map(record -> record.path("cause").asString())
                .containsExactlyInAnyOrder("expiry", "operator"));
    }

    @Test
    void recordsArePagedNewestFirstAndFoundByEachName() {
        IntStream.range(0, 5).forEach(i -> call(adapter, "c" + i, i < 3 ? "2001:db8::" + (i + 1) : "10.1.0.1"));
        call(adapter, "outside", "203.0.113.1");

        JsonNode first = adapter.get("/v1/records?limit=3&party=bob").json();
        List<JsonNode> rest = records("party=bob&after=" + first.path("next").asString());
        assertThat(Stream.concat(first.path("records").valueStream(), rest.stream())
                        .map(record -> record.path("id").asString())
                        .toList())
                .hasSize(5)
                .doesNotHaveDuplicates()
                .isSortedAccordingTo(Comparator.reverseOrder());
        assertThat(records("ue=2001:db8::77")).hasSize(3);
        assertThat(records("callId=c4@host")).hasSize(1);
        assertThat(Stream.of("ue=phone", "caller=bob", "ue=10.1.0.1&party=bob", "after=zz"))
                .allMatch(query -> adapter.get("/v1/records?" + query).status() == 400);
    }

    @Test
    void theyAreBoundedByNumberAndAgeAndLeaveNoKey() {
        IntStream.range(0, 30).forEach(i -> call(adapter, "b" + i, "10.1.0.1"));
        List<JsonNode> newest = records("limit=10");

        trimmer(10, Duration.ZERO).trim();
        assertThat(records("")).isEqualTo(newest);
        trimmer(10, Duration.ofDays(8)).trim();
        assertThat(redis.command("KEYS *:records")).isBlank();
    }

    @Test
    void theyGiveWayToANewCallWhenRedisIsFull() {
        try (TestAdapter plain = adapterWith()) {
            IntStream.range(0, 400).forEach(i -> call(plain, "f" + i, "10.1.0.1"));
            long used = Long.parseLong(redis.command("INFO memory").replaceFirst("(?s).*used_memory:(\\d+).*", "$1"));
            redis.command("CONFIG SET maxmemory " + (used - 50_000));

            assertThat(offer(plain, "late", "10.1.0.1").status()).isEqualTo(201);
        } finally {
            redis.command("CONFIG SET maxmemory 0");
        }
    }

    @Test
    void withRecordsOffNoneIsMadeAndNoPartyIsStored() {
        try (TestAdapter off = adapterWith("--sluice.records.max-count=0")) {
            assertThat(offer(off, "private", "10.1.0.1").response().body()).doesNotContain("bob");
            off.post("private/release");
            offer(off, "private-refused", "10.1.0.9");

            assertThat(records("")).isEmpty();
        }
    }

    private static RecordTrimmer trimmer(long maxCount, Duration later) {
        return new RecordTrimmer(
                adapter.bean(StoreConnection.class),
                adapter.bean(RecordStore.class),
                maxCount,
                Duration.ofDays(7),
                true,
                Clock.offset(adapter.bean(Clock.class), later));
    }

    private static TestAdapter adapterWith(String... settings) {
        return new TestAdapter(
                List.of(
                        "--spring.data.redis.port=" + redis.port(),
                        "--spring.data.redis.timeout=30s",
                        "--sluice.networks.lan.addresses=10.1.0.0/16,2001:db8::/32",
                        "--sluice.networks.closed.addresses=10.1.0.9",
                        "--sluice.networks.closed.calls=0"),
                settings);
    }

    private static void call(TestAdapter via, String id, String ue) {
        offer(via, id, ue);
        via.post(id + "/release");
    }

    private static TestAdapter.Reply offer(TestAdapter via, String id, String ue) {
        return via.post(
                id + "/offer",
                "from",
                "ue",
                "ue",
                ue,
                "sdp",
                sdp(ue),
                "callId",
                id + "@host",
                "caller",
                "tel:+4930123",
                "callee",
                "sip:bob@example.net");
    }

    private static String sdp(String address) {
        return "v=0\nc=IN " + (address.contains(":") ? "IP6 " : "IP4 ") + address + "\nm=audio 4000 RTP/AVP 0\n";
    }

    private static List<JsonNode> records(String query) {
        return adapter.get("/v1/records?" + query)
                .json()
                .path("records")
                .valueStream()
                .toList();
    }
}
