package io.sluice.adapter.webhook;

import static io.sluice.testing.Polling.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisURI;
import io.lettuce.core.api.StatefulRedisConnection;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.sluice.adapter.outbox.OutboxDispatcher;
import io.sluice.session.Session;
import io.sluice.session.SessionEvent;
import io.sluice.session.SessionHistory;
import io.sluice.session.SessionIdentity;
import io.sluice.session.SessionKey;
import io.sluice.session.TimerDurations;
import io.sluice.session.TokenId;
import io.sluice.session.WebhookProgress;
import io.sluice.store.redis.Duty;
import io.sluice.store.redis.Outbox;
import io.sluice.store.redis.Partition;
import io.sluice.store.redis.PartitionPoller;
import io.sluice.store.redis.SessionStore;
import io.sluice.store.redis.StoreConnection;
import io.sluice.testing.TestClock;
import io.sluice.testing.TestRedis;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.boot.ssl.DefaultSslBundleRegistry;

/**
 * Several dispatchers on one real Redis, as in several adapters. The tests poll and move the clock themselves. The body
 * of each POST is the session's id and the event's sequence number.
 */
class WebhookDispatcherTest {
    private static final Duration TIMEOUT = Duration.ofSeconds(60);
    private static final Duration LEASE = TIMEOUT.plusSeconds(5);

    private static TestRedis server;
    private static RedisClient client;
    private static StoreConnection redis;

    private final TestClock clock = new TestClock();
    private final MeterRegistry meters = new SimpleMeterRegistry();
    private final SessionStore store = newStore();

    private final List<WebhookDispatcher> dispatchers = new ArrayList<>();
    private FakeWebhook webhook;

    private WebhookDispatcher dispatcher;

    @BeforeAll
    static void startRedis() {
        server = TestRedis.start();
        client = RedisClient.create(RedisURI.create(server.host(), server.port()));
        redis = new StoreConnection(client, 0, new SimpleMeterRegistry());
    }

    @AfterAll
    static void stopRedis() {
        redis.close();
        client.close();
        server.close();
    }

    /** A delivery that outlived its test would settle the next test's session of that name. */
    @AfterEach
    void finishDeliveries() {
        webhook.close();
        dispatchers.forEach(WebhookDispatcher::close);
    }

    @BeforeEach
    void startEmpty() throws IOException {
        try (StatefulRedisConnection<String, String> connection = client.connect()) {
            connection.sync().flushall();
        }
        webhook = new FakeWebhook();
        dispatcher = newDispatcher();
    }

    @Test
    void threeReplicasDeliverEachEventOnceAndInOrder() {
        List<String> calls = IntStream.range(0, 20).mapToObj(i -> "call" + i).toList();
        try (PartitionPoller one = new PartitionPoller("one", OutboxDispatcher.POLL_PERIOD, dispatcher::visit);
                PartitionPoller two = new PartitionPoller("two", OutboxDispatcher.POLL_PERIOD, newDispatcher()::visit);
                PartitionPoller three =
                        new PartitionPoller("three", OutboxDispatcher.POLL_PERIOD, newDispatcher()::visit)) {
            for (int round = 0; round < 5; round++) {
                calls.forEach(call -> addEvents(call, 1));
            }
            eventually(() -> assertThat(calls).noneMatch(call -> history(call).awaitsDelivery()));
        }

        for (String call : calls) {
            assertThat(webhook.bodies())
                    .filteredOn(body -> body.startsWith(call + " "))
                    .containsExactly(call + " 1", call + " 2", call + " 3", call + " 4", call + " 5");
        }
        assertThat(count("delivered")).isEqualTo(100);
    }

    @Test
    void anAnnouncedEventIsDeliveredByOneReplicaWithoutAPoll() {
        WebhookDispatcher second = newDispatcher();
        addEvents("call", 1);

        dispatcher.onEntered(SessionKey.of("call"));
        second.onEntered(SessionKey.of("call"));
        dispatcher.close();
        second.close();

        assertThat(webhook.bodies()).containsExactly("call 1");
        assertThat(history("call").awaitsDelivery()).isFalse();
    }

    @Test
    void aReplicaThatLostAClaimLeavesThatPartitionToOthersForASecond() {
        SessionKey key = SessionKey.of("call");
        dispatcher.onEntered(key); // It is not in the outbox, as when another replica has already delivered it.
        addEvents("call", 1);

        dispatcher.onEntered(key);

        assertThat(new Outbox(redis, store, Duty.WEBHOOK)
                        .claimAndRead(key, clock.instant(), Duration.ZERO)
                        .join())
                .as("still unclaimed")
                .isPresent();

        clock.advance(Duration.ofSeconds(1));
        dispatcher.onEntered(key);
        eventually(() -> assertThat(webhook.bodies()).containsExactly("call 1"));
    }

    @Test
    void aRejectedEventIsRetriedAfterItsBackoffAndLaterOnesWaitForIt() {
        webhook.respondWith(FakeWebhook.status(500));
        addEvents("call", 2);
        pollAndClose(dispatcher);
        clock.advance(Duration.ofMillis(250));
        pollAndClose(newDispatcher());
        assertThat(history("call").delivery().failures()).isEqualTo(2);

        webhook.respondWith(FakeWebhook.status(200));
        clock.advance(Duration.ofMillis(250));
        pollAndClose(newDispatcher());
        assertThat(webhook.bodies()).containsExactly("call 1", "call 1");

        clock.advance(Duration.ofMillis(250));
        poll(newDispatcher());
        eventually(() -> assertThat(history("call").delivery()).isEqualTo(new WebhookProgress(true, 2, 0)));
        assertThat(webhook.bodies()).containsExactly("call 1", "call 1", "call 1", "call 2");
        assertThat(count("rejected")).isEqualTo(2);
    }

    @Test
    void oneSlowDeliveryHoldsUpNoOtherSessionOfItsPartition() {
        String neighbor = IntStream.iterate(0, i -> i + 1)
                .mapToObj(i -> "call" + i)
                .filter(id -> Partition.of(SessionKey.of(id)).equals(Partition.of(SessionKey.of("slow"))))
                .findFirst()
                .orElseThrow();
        CountDownLatch slow = stallFirstDelivery("slow", 2);

        addEvents(neighbor, 2);
        poll(dispatcher);
        eventually(() -> assertThat(webhook.bodies()).containsExactly("slow 1", neighbor + " 1", neighbor + " 2"));

        slow.countDown();
        eventually(() -> assertThat(webhook.bodies()).endsWith("slow 2"));
    }

    @Test
    void anotherReplicaTakesOverWhenTheLeaseEndsAndTheStalledOneUndoesNothing() {
        CountDownLatch stalled = stallFirstDelivery("call", 3);

        clock.advance(LEASE.minusSeconds(1));
        pollAndClose(newDispatcher());
        assertThat(webhook.bodies()).containsExactly("call 1");

        clock.advance(Duration.ofSeconds(1));
        poll(newDispatcher());
        eventually(() -> assertThat(history("call").delivery().delivered()).isEqualTo(3));
        stalled.countDown();
        dispatcher.close();

        assertThat(history("call").delivery().delivered()).isEqualTo(3);
        assertThat(webhook.bodies()).containsExactly("call 1", "call 1", "call 2", "call 3");
    }

    @Test
    void aReplicaThatStopsFinishesItsPostAndHandsOverAtOnce() {
        CountDownLatch inFlight = stallFirstDelivery("call", 2);
        Thread stopping = new Thread(dispatcher::close);
        stopping.start();
        eventually(() -> assertThat(stopping.getState()).isEqualTo(Thread.State.TIMED_WAITING));
        inFlight.countDown();
        eventually(() -> assertThat(stopping.isAlive()).isFalse());
        assertThat(webhook.bodies()).containsExactly("call 1");

        pollAndClose(newDispatcher());

        assertThat(webhook.bodies()).containsExactly("call 1", "call 2");
    }

    @Test
    void aWebhookThatNeverAnswersTiesUpABoundedNumberOfDeliveries() {
        CountDownLatch dead = new CountDownLatch(1);
        webhook.respondWith(FakeWebhook.after(dead));
        IntStream.range(0, WebhookDispatcher.MOST_IN_FLIGHT + 10).forEach(i -> addEvents("call" + i, 1));
        poll(dispatcher);
        eventually(() -> assertThat(webhook.posts).hasSize(WebhookDispatcher.MOST_IN_FLIGHT));
        poll(dispatcher);

        webhook.respondWith(FakeWebhook.status(204));
        pollAndClose(newDispatcher());
        assertThat(count("delivered")).as("sessions left unclaimed").isEqualTo(10);

        dead.countDown();
        dispatcher.close();
        assertThat(count("delivered")).isEqualTo(WebhookDispatcher.MOST_IN_FLIGHT + 10);
    }

    @Test
    void eventsBeyondASessionsRoomAreDroppedOldestFirstAndCounted() {
        addEvents("call", SessionHistory.UNDELIVERED_KEPT + 3);

        pollAndClose(dispatcher);

        assertThat(webhook.bodies()).startsWith("call 4");
        assertThat(count("dropped")).isEqualTo(3);
    }

    private WebhookDispatcher newDispatcher() {
        SessionStore own = newStore();
        dispatchers.add(new WebhookDispatcher(
                new Outbox(redis, own, Duty.WEBHOOK),
                new WebhookClient(
                        new WebhookSettings(webhook.url(), null, TIMEOUT, null), new DefaultSslBundleRegistry(), clock),
                (session, event) -> (session.id() + " " + event.sequence()).getBytes(UTF_8),
                new DeliveryMetrics(meters),
                clock));
        return dispatchers.get(dispatchers.size() - 1);
    }

    private static SessionStore newStore() {
        return new SessionStore(redis, new TimerDurations(TIMEOUT, TIMEOUT, TIMEOUT), new SimpleMeterRegistry());
    }

    /** Leaves the dispatcher waiting for the answer to the session's first event. */
    private CountDownLatch stallFirstDelivery(String id, int events) {
        CountDownLatch latch = new CountDownLatch(1);
        webhook.respondWith(FakeWebhook.after(latch));
        addEvents(id, events);
        poll(dispatcher);
        eventually(() -> assertThat(webhook.bodies()).containsExactly(id + " 1"));
        webhook.respondWith(FakeWebhook.status(204));
        return latch;
    }

    private void addEvents(String id, int events) {
        SessionKey key = SessionKey.of(id);
        SessionIdentity identity =
                new SessionIdentity(id, TokenId.issue(key, new Random(1)), null, null, clock.instant());
        store.update(key, found -> {
                    Session session = found == null
                            ? Session.open(null, identity, clock.instant()).withWebhook(true)
                            : found;
                    for (int i = 0; i < events; i++) {
                        Instant time =
                                clock.instant().plusMillis(session.history().sequence());
                        session = session.with(
                                new SessionEvent(SessionEvent.Type.SESSION_EXPIRED, time, null, null, null, null));
                    }
                    return session;
                })
                .join();
    }

    private static void poll(WebhookDispatcher replica) {
        Partition.ALL.forEach(partition -> replica.visit(partition).join());
    }

    /** Polls once, then closes the dispatcher, which waits for the deliveries that the poll started. */
    private static void pollAndClose(WebhookDispatcher replica) {
        poll(replica);
        replica.close();
    }

    private SessionHistory history(String id) {
        return store.read(SessionKey.of(id)).join().orElseThrow().history();
    }

    private double count(String outcome) {
        return meters.get("sluice.webhook.deliveries")
                .tag("outcome", outcome)
                .counter()
                .count();
    }
}
