package io.sluice.store.redis;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.lettuce.core.AbstractRedisClient;
import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisCommandExecutionException;
import io.lettuce.core.RedisException;
import io.lettuce.core.RedisReadOnlyException;
import io.lettuce.core.api.StatefulConnection;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.cluster.RedisClusterClient;
import io.lettuce.core.cluster.SlotHash;
import io.lettuce.core.cluster.api.StatefulRedisClusterConnection;
import io.lettuce.core.cluster.api.async.RedisClusterAsyncCommands;
import io.lettuce.core.cluster.models.partitions.RedisClusterNode;
import io.lettuce.core.codec.ByteArrayCodec;
import io.lettuce.core.pubsub.StatefulRedisPubSubConnection;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.sluice.service.metrics.LatencyTimers;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;

/**
 * The one pipelined connection of a process to a Redis server, Sentinel group or Cluster. Every failure comes out as a
 * {@link StoreException}.
 *
 * <p>Lettuce reconnects when a socket closes, but would wait for ever on a primary that hangs or has been demoted. So a
 * watchdog probes, and looks for the primary anew when commands fail.
 */
public final class StoreConnection implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(StoreConnection.class);
    private static final Duration PROBE_PERIOD = Duration.ofMillis(500);
    private static final Duration SILENCE = Duration.ofSeconds(2);
    private static final Duration REPLICA_WAIT = Duration.ofMillis(400);

    private final AbstractRedisClient client;
    private final int replicas;
    private final Timer latency;
    private final PauseDetector pauseDetector;
    private final List<ThreadPoolTaskScheduler> threads = new CopyOnWriteArrayList<>();
    private final AtomicLong failures = new AtomicLong();
    private volatile StatefulConnection<byte[], byte[]> connection;
    private volatile long lastAnswer = System.nanoTime();
    private volatile boolean demoted;
    private long failuresSeen;
    private boolean wasReachable = true;

    /**
     * Connects at once.
     *
     * @param replicas how many replicas must acknowledge a session's write before it counts
     */
    public StoreConnection(AbstractRedisClient client, int replicas, MeterRegistry meters) {
        this.client = client;
        this.replicas = replicas;
        latency = LatencyTimers.timer("sluice.redis.latency", "Time for Redis to answer a command or script")
                .register(meters);
        connection = connect();
        pauseDetector = new PauseDetector();
        // A Cluster's connections are made on first use, and would refuse what is sent meanwhile.
        Futures.ofEachPartition(this::probe).join();
        repeat("sluice-redis-watchdog", PROBE_PERIOD, this::checkHealth);
    }

    /** Whether Redis has answered lately. */
    public boolean isReachable() {
        return System.nanoTime() - lastAnswer < SILENCE.toNanos();
    }

    /** How many commands have failed so far. Whenever this has risen, writes may have been lost. */
    public long failures() {
        return failures.get();
    }

    <T> CompletableFuture<T> call(Function<RedisClusterAsyncCommands<byte[], byte[]>, CompletionStage<T>> command) {
        long start = System.nanoTime();
        CompletableFuture<T> result = new CompletableFuture<>();
        BiConsumer<T, @Nullable Throwable> finish = (value, failure) -> {
            if (failure == null) {
                long now = System.nanoTime();
                lastAnswer = now;
                latency.record(now - start, TimeUnit.NANOSECONDS);
                result.complete(value);
            } else {
                result.completeExceptionally(recordFailure(StoreException.unwrap(failure)));
            }
        };
        try {
            command.apply(commands()).whenComplete(finish);
        } catch (RedisException e) {
            result.completeExceptionally(recordFailure(e));
        }
        return result;
    }

    <T> CompletableFuture<T> run(LuaScript<T> script, byte[][] keys, byte[]... arguments) {
        return call(redis -> script.run(redis, keys, arguments));
    }

    /** Runs {@link LuaScript#COMMIT}, unless this process has just been paused; see {@link PauseDetector}. */
    CompletableFuture<byte @Nullable []> commit(byte[] key, byte[][] arguments) {
        return pauseDetector.wasJustPaused()
                ? CompletableFuture.failedFuture(new StoreException("this process has just been stalled", null))
                : run(LuaScript.COMMIT, new byte[][] {key}, arguments);
    }

    boolean waitsForReplicas() {
        return replicas > 0;
    }

    /** Completes once the replicas have all that this connection has written to the key's primary. */
    CompletableFuture<Void> awaitReplicas(byte[] key) {
        return call(redis ->
                        primary(key).thenCompose(node -> node.waitForReplication(replicas, REPLICA_WAIT.toMillis())))
                .thenAccept(acknowledged -> {
                    if (acknowledged < replicas) {
                        throw new StoreException(
                                acknowledged + " of " + replicas + " Redis replicas acknowledged the write", null);
                    }
                });
    }

    StatefulRedisPubSubConnection<byte[], byte[]> connectPubSub() {
        return client instanceof RedisClusterClient cluster
                ? cluster.connectPubSub(ByteArrayCodec.INSTANCE)
                : ((RedisClient) client).connectPubSub(ByteArrayCodec.INSTANCE);
    }

    /** Runs a task again and again on a thread of its own, which ends before the connection does. */
    ThreadPoolTaskScheduler repeat(String name, Duration gap, Runnable task) {
        ThreadPoolTaskScheduler thread = Schedulers.repeat(name, gap, task);
        threads.add(thread);

        return thread;
    }

    @Override
    public void close() {
        pauseDetector.close();
        threads.forEach(ThreadPoolTaskScheduler::shutdown);
        if (connection.isOpen()) {
            connection.close();
        }
    }

    private CompletableFuture<Boolean> probe(Partition partition) {
        return call(redis -> redis.exists(partition.deadlines)).handle((count, failure) -> failure == null);
    }

    private StatefulConnection<byte[], byte[]> connect() {
        return client instanceof RedisClusterClient cluster
                ? cluster.connect(ByteArrayCodec.INSTANCE)
                : ((RedisClient) client).connect(ByteArrayCodec.INSTANCE);
    }

    private RedisClusterAsyncCommands<byte[], byte[]> commands() {
        StatefulConnection<byte[], byte[]> current = connection;
        return current instanceof StatefulRedisClusterConnection<byte[], byte[]> cluster
                ? cluster.async()
                : ((StatefulRedisConnection<byte[], byte[]>) current).async();
    }

    private CompletableFuture<RedisClusterAsyncCommands<byte[], byte[]>> primary(byte[] key) {
        if (connection instanceof StatefulRedisClusterConnection<byte[], byte[]> cluster) {
            RedisClusterNode node = cluster.getPartitions().getMasterBySlot(SlotHash.getSlot(key));
            if (node == null) {
                throw new RedisException("no primary serves the slot");
            }
            // By host and port, since that is the connection on which Lettuce sent the write.
            return cluster.getConnectionAsync(
                            node.getUri().getHost(), node.getUri().getPort())
                    .thenApply(StatefulRedisConnection::async);
        }
        return completedFuture(commands());
    }

    private StoreException recordFailure(Throwable cause) {
        failures.incrementAndGet();
        if (cause instanceof RedisReadOnlyException
                || (cause instanceof RedisCommandExecutionException
                        && String.valueOf(cause.getMessage()).contains("READONLY"))) {
            demoted = true;
        }
        return new StoreException(
                "Redis is unavailable: "
                        + NestedExceptionUtils.getMostSpecificCause(cause).getMessage(),
                cause);
    }

    private void checkHealth() {
        boolean answered = probe(Partition.ALL.get(ThreadLocalRandom.current().nextInt(Partition.COUNT)))
                .join();
        if (Thread.currentThread().isInterrupted()) {
            return; // Closed meanwhile.
        }
        if (isReachable() != wasReachable) {
            wasReachable = !wasReachable;
            LOG.warn(wasReachable ? "Redis answers again" : "Redis does not answer; new work is refused until it does");
        }
        long failed = failures.get();
        if (client instanceof RedisClusterClient cluster) {
            if (failed != failuresSeen) {
                cluster.refreshPartitions();
            }
        } else if (!answered || demoted) {
            StatefulConnection<byte[], byte[]> old = connection;
            connection = connect();
            demoted = false;
            old.closeAsync();
        }
        failuresSeen = failed;
    }
}
