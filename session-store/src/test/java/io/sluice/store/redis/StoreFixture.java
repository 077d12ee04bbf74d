package io.sluice.store.redis;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lettuce.core.AbstractRedisClient;
import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisURI;
import io.lettuce.core.cluster.RedisClusterClient;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.sluice.session.Session;
import io.sluice.store.SampleSessions;
import io.sluice.testing.RedisCluster;
import io.sluice.testing.RedisProcess;
import java.time.Duration;
import java.time.Instant;

/** One process's store, on a Redis that the test has started. */
final class StoreFixture implements AutoCloseable {
    final MeterRegistry meters = new SimpleMeterRegistry();
    final StoreConnection redis;
    final SessionStore sessions;
    final DeadlineIndex deadlines;
    private final AbstractRedisClient client;

    StoreFixture(RedisProcess server, int replicasToWaitFor) {
        this(RedisClient.create(uri(server)), replicasToWaitFor);
    }

    StoreFixture(RedisCluster cluster, int replicasToWaitFor) {
        this(RedisClusterClient.create(uri(cluster.processes().get(0))), replicasToWaitFor);
    }

    private StoreFixture(AbstractRedisClient client, int replicasToWaitFor) {
        this.client = client;
        redis = new StoreConnection(client, replicasToWaitFor, meters);
        sessions = new SessionStore(redis, SampleSessions.TIMERS, meters);
        deadlines = new DeadlineIndex(redis, sessions);
    }

    static String nameOf(Session session) {
        return new String(Partition.of(session.key()).session(session.key()), UTF_8);
    }

    Session create(Session session) {
        return sessions.update(session.key(), none -> session).join().orElseThrow();
    }

    /** The session's entry among the deadlines, or null. */
    Instant deadlineOf(Session session) {
        Double score = redis.call(commands -> commands.zscore(
                        Partition.of(session.key()).deadlines, session.key().toByteArray()))
                .join();
        return score == null ? null : Instant.ofEpochMilli(score.longValue());
    }

    double errors(String cause) {
        return meters.get("sluice.redis.errors").tag("cause", cause).counter().count();
    }

    @Override
    public void close() {
        redis.close();
        client.shutdown(Duration.ZERO, Duration.ofSeconds(10));
    }

    private static RedisURI uri(RedisProcess server) {
        return RedisURI.create(server.host().address(), server.port());
    }
}
