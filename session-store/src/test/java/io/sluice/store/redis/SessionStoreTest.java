package io.sluice.store.redis;

import static io.sluice.store.SampleSessions.NOW;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisURI;
import io.lettuce.core.cluster.SlotHash;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.sluice.go.Octets;
import io.sluice.session.Session;
import io.sluice.session.SessionEvent;
import io.sluice.session.SessionKey;
import io.sluice.store.SampleSessions;
import io.sluice.store.format.StoredSession;
import io.sluice.testing.TestRedis;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Two replicas on one real Redis. */
class SessionStoreTest {
    private static TestRedis server;
    private static RedisClient client;
    private static StoreConnection redis;

    private final SessionStore one = new SessionStore(redis, SampleSessions.TIMERS, new SimpleMeterRegistry());
    private final SessionStore other = new SessionStore(redis, SampleSessions.TIMERS, new SimpleMeterRegistry());
    private final Session call = SampleSessions.call("call");
    private final SessionKey key = call.key();

    @BeforeAll
    static void start() {
        server = TestRedis.start();
        client = RedisClient.create(RedisURI.create(server.host(), server.port()));
        redis = new StoreConnection(client, 0, new SimpleMeterRegistry());
    }

    @AfterAll
    static void stop() {
        redis.close();
        client.shutdown();
        server.close();
    }

    @BeforeEach
    void empty() {
        redis.call(commands -> commands.flushall()).join();
    }

    @Test
    void concurrentWritersLoseNoUpdate() {
        one.update(key, none -> call).join();

        CompletableFuture.allOf(IntStream.range(0, 800)
                        .mapToObj(i -> (i % 2 == 0 ? one : other)
                                .update(
                                        key,
                                        session -> session.withExpiry(
                                                session.expires().plusSeconds(1))))
                        .toArray(CompletableFuture[]::new))
                .join();

        assertThat(one.read(key).join().orElseThrow().expires())
                .isEqualTo(call.expires().plusSeconds(800));
    }

    @Test
    void aLongQueueOnOneSessionFailsTogetherWhenRedisDoes() {
        SessionWriteQueue queue = new SessionWriteQueue();
        CompletableFuture<String> first = new CompletableFuture<>();
        queue.submit(key, () -> first);
        List<CompletableFuture<String>> waiting = IntStream.range(0, 50_000)
                .mapToObj(i -> queue.submit(key, () -> CompletableFuture.completedFuture("written")))
                .toList();

        first.completeExceptionally(new StoreException("timed out", null));

        assertThat(waiting).allMatch(CompletableFuture::isCompletedExceptionally);
        assertThat(queue.submit(key, () -> CompletableFuture.completedFuture("written")))
                .isCompletedWithValue("written");
    }

    @Test
    void neitherAResultNorAnErrorComesFromAStaleCachedSession() {
        one.update(key, none -> call).join();
        other.update(key, session -> session.release(NOW)).join();
        assertThat(one.update(key, session -> session).join().orElseThrow().isReleased())
                .isTrue();

        other.update(key, session -> call).join();
        assertThat(one.update(key, session -> {
                            if (session.isReleased()) {
                                throw new IllegalStateException("released");
                            }
                            return session;
                        })
                        .join())
                .contains(call);
    }

    @Test
    void aReplayedCommitTakesEffectOnce() {
        StoredSession written = new StoredSession(5, NOW, call);
        CommandList commit = new CommitCommand(key, null, written).build();

        for (int i = 0; i < 2; i++) {
            assertThat(redis.run(LuaScript.COMMIT, commit.keys(), commit.arguments())
                            .join())
                    .isNull();
        }

        assertThat(redis.call(commands -> commands.hvals(Partition.of(key).stateCounts))
                        .join())
                .containsExactly(LuaScript.argument(1));
    }

    @Test
    void aReplayedUpdateTakesEffectOnce() {
        StoredSession first = new StoredSession(5, NOW, call);
        commit(null, first);
        StoredSession released = new StoredSession(6, NOW, call.release(NOW));

        assertThat(commit(first, released)).isNull();
        assertThat(commit(first, released)).isNull();

        assertThat(redis.call(commands -> commands.hget(
                                Partition.of(key).stateCounts, LuaScript.argument(Session.State.RELEASED.code())))
                        .join())
                .isEqualTo(LuaScript.argument(1));
    }

    @Test
    void anUpdateFromAStaleValueLeavesTheStoredOneAndReturnsIt() {
        StoredSession current = new StoredSession(5, NOW, call);
        commit(null, current);

        assertThat(commit(new StoredSession(4, NOW, call), new StoredSession(6, NOW, call.release(NOW))))
                .isEqualTo(current.encode());

        assertThat(other.read(key).join()).contains(call);
    }

    @Test
    void anUpdateOfADeletedSessionDoesNotBringItBack() {
        assertThat(commit(new StoredSession(4, NOW, call), new StoredSession(6, NOW, call.release(NOW))))
                .isEmpty();

        assertThat(keys()).isEmpty();
    }

    @Test
    void aSessionThatEntersTheOutboxIsAnnounced() throws InterruptedException {
        BlockingQueue<SessionKey> announced = new LinkedBlockingQueue<>();
        one.update(key, none -> call.withWebhook(true)).join();
        try (ChangeSubscriber subscriber = new ChangeSubscriber(redis)) {
            subscriber.subscribeToOutbox(Duty.WEBHOOK, announced::add).join();

            one.update(
                            key,
                            session -> session.with(
                                    new SessionEvent(SessionEvent.Type.SESSION_EXPIRED, NOW, null, null, null, null)))
                    .join();

            assertThat(announced.poll(1, TimeUnit.MINUTES)).isEqualTo(key);
        }
    }

    @Test
    void aChangeNotifiesTheBearersConnectionAndStaysDueUntilThePdfActsOnIt() throws InterruptedException {
        BlockingQueue<Octets> notified = new LinkedBlockingQueue<>();
        DeadlineIndex deadlines = new DeadlineIndex(redis, one);
        one.update(key, none -> call.with(SampleSessions.bearer())).join();
        try (ChangeSubscriber subscriber = new ChangeSubscriber(redis)) {
            subscriber
                    .subscribe(SampleSessions.CONNECTION, new ChangeSubscriber.Listener() {
                        @Override
                        public void changed(SessionKey session, Octets handle) {
                            notified.add(handle);
                        }

                        @Override
                        public void replaced() {}
                    })
                    .join();

            one.update(key, session -> session.release(NOW)).join();

            assertThat(notified.poll(1, TimeUnit.MINUTES)).isEqualTo(SampleSessions.HANDLE);
        }
        assertThat(deadlines
                        .claim(Partition.of(key), NOW.plusMillis(999), 9)
                        .join()
                        .entries())
                .isEmpty();
        assertThat(deadlines
                        .claim(Partition.of(key), NOW.plusSeconds(1), 9)
                        .join()
                        .entries())
                .containsExactly(new DueEntry<>(key, NOW.plusSeconds(1)));
        assertThat(deadlines
                        .claim(Partition.of(key), NOW.plusSeconds(2), 9)
                        .join()
                        .entries())
                .as("another replica, during the lease")
                .isEmpty();
        assertThat(deadlines
                        .claim(Partition.of(key), NOW.plusSeconds(5), 9)
                        .join()
                        .entries())
                .as("once the first has died")
                .hasSize(1);
    }

    @Test
    void aDeletedSessionLeavesOnlyItsPartitionsCounts() {
        Session full = SampleSessions.withEveryField();
        one.update(full.key(), none -> full).join();

        other.update(full.key(), session -> null).join();

        assertThat(keys()).singleElement().asString().endsWith(":census");
    }

    /** A later release must find what this one stored, so the names are part of the format. */
    @Test
    void theKeysOfVersionOne() {
        Session full = SampleSessions.withEveryField();
        one.update(full.key(), none -> full).join();

        assertThat(keys())
                .containsExactlyInAnyOrder(
                        "sluice:{53}:s:8W0F7GspJI0sYa2x6SY_eA",
                        "sluice:{53}:deadlines",
                        "sluice:{53}:outbox",
                        "sluice:{53}:directory",
                        "sluice:{53}:census",
                        "sluice:{53}:held:7:ggsn1",
                        "sluice:{53}:held:2199023255552:ggsn2");
    }

    @Test
    void partitionsFallEvenlyOnTheHashSlots() {
        assertThat(Partition.ALL.stream().map(partition -> SlotHash.getSlot(partition.deadlines) / 128))
                .containsExactlyElementsOf(IntStream.range(0, 128).boxed().toList());
    }

    private byte[] commit(StoredSession read, StoredSession written) {
        return redis.commit(new CommitCommand(key, read, written).build()).join();
    }

    private static List<String> keys() {
        return redis.call(commands -> commands.keys("*")).join().stream()
                .map(name -> new String(name, UTF_8))
                .toList();
    }
}
