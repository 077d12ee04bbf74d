package io.sluice.store.redis;

import io.lettuce.core.AbstractRedisClient;
import io.lettuce.core.KeyScanCursor;
import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisException;
import io.lettuce.core.RedisURI;
import io.lettuce.core.ScanArgs;
import io.lettuce.core.ScanCursor;
import io.lettuce.core.cluster.RedisClusterClient;
import io.lettuce.core.cluster.api.async.RedisClusterAsyncCommands;
import io.lettuce.core.pubsub.StatefulRedisPubSubConnection;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.sluice.service.metrics.LatencyTimers;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;

/**
 * A process's access to a Redis server, Sentinel group or Cluster. Every failure comes out as a {@link StoreException}.
 * A watchdog probes Redis, and has the primaries looked for anew when commands fail.
 */
public final class StoreConnection implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(StoreConnection.class);
    private static final Duration PROBE_PERIOD = Duration.ofMillis(500);
    private static final Duration SILENCE = Duration.ofSeconds(2);

    /** A command whose slot is moving to another shard is tried again for this long. Redis has not run any of it. */
    private static final Duration LONGEST_SLOT_MOVE = Duration.ofSeconds(1);

    private static final Executor AFTER_A_MOMENT =
            CompletableFuture.delayedExecutor(20, TimeUnit.MILLISECONDS, Runnable::run);

    private final int replicas;
    private final Timer latency;
    private final FailureReporter reporter;
    private final RedisTopology topology;
    private final PauseDetector pauseDetector;
    private final List<ThreadPoolTaskScheduler> threads = new CopyOnWriteArrayList<>();
    private final List<Runnable> newPrimaryListeners = new CopyOnWriteArrayList<>();
    private final CompletableFuture<Executor> watchdog = new CompletableFuture<>();
    private final AtomicLong failures = new AtomicLong();
    private volatile long lastAnswer = System.nanoTime();
    private boolean wasReachable = true;

    /** Connects at once, to the server or Cluster that the client was made for. */
    public StoreConnection(AbstractRedisClient client, int replicas, MeterRegistry meters) {
        this(client, null, replicas, meters);
    }

    /**
     * Connects at once.
     *
     * @param sentinelGroup the Sentinels to follow, if there are any
     * @param replicas how many replicas must acknowledge a session's write before it counts
     */
    public StoreConnection(
            AbstractRedisClient client, @Nullable RedisURI sentinelGroup, int replicas, MeterRegistry meters) {
        this.replicas = replicas;
        latency = LatencyTimers.timer("sluice.redis.latency", "Time for Redis to answer a command or script")
                .register(meters);
        reporter = new FailureReporter(meters);
        topology = client instanceof RedisClusterClient cluster
                ? new ClusterTopology(cluster, replicas > 0)
                : new SinglePrimaryTopology((RedisClient) client, sentinelGroup, replicas > 0, new PrimaryListener());
        pauseDetector = new PauseDetector();
        // A Cluster's connections are made on first use, and would refuse what is sent meanwhile.
        Futures.ofEachPartition(this::probe).join();
        watchdog.complete(repeat("sluice-redis-watchdog", PROBE_PERIOD, this::checkHealth));
    }

    /** Whether Redis has answered lately. */
    public boolean isReachable() {
        return System.nanoTime() - lastAnswer < SILENCE.toNanos();
    }

    /** Rises with each failed command and each change of primary. Whenever it has risen, writes may have been lost. */
    public long failures() {
        return failures.get();
    }

    <T> CompletableFuture<T> call(Function<RedisClusterAsyncCommands<byte[], byte[]>, CompletionStage<T>> command) {
        return new Call<>(() -> command.apply(topology.commands())).start();
    }

    <T> CompletableFuture<T> run(LuaScript<T> script, byte[][] keys, byte[]... arguments) {
        return call(redis -> script.run(redis, keys, arguments));
    }

    /**
     * Runs {@link LuaScript#COMMIT}, and waits for the replicas if it wrote. It is refused if this process has just
     * been paused; see {@link PauseDetector}.
     */
    CompletableFuture<byte @Nullable []> commit(CommandList commit) {
        byte[][] keys = commit.keys();
        return new Call<byte @Nullable []>(() -> {
                    if (pauseDetector.wasJustPaused()) {
                        return CompletableFuture.failedFuture(
                                new StoreException("this process has just been stalled", null));
                    }
                    return waitsForReplicas()
                            ? topology.writer(keys[0]).thenCompose(writer -> writer.commit(commit, replicas))
                            : LuaScript.COMMIT.run(topology.commands(), keys, commit.arguments());
                })
                .start();
    }

    boolean waitsForReplicas() {
        return replicas > 0;
    }

    /** Blocks. Calls do not depend on SCAN, so its failure does not count among the {@link #failures}. */
    KeyScanCursor<byte[]> scan(ScanCursor cursor, ScanArgs arguments) {
        return topology.commands().scan(cursor, arguments).toCompletableFuture().join();
    }

    /** Calls do not depend on INFO, so its failure does not count among the {@link #failures}. */
    List<CompletableFuture<String>> infoOfPrimaries(String section) {
        return topology.infoOfPrimaries(section);
    }

    StatefulRedisPubSubConnection<byte[], byte[]> connectPubSub() {
        return topology.connectPubSub();
    }

    /** Runs the listener whenever the connections have been made anew, to what may be another primary. */
    void onNewPrimary(Runnable listener) {
        newPrimaryListeners.add(listener);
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
        topology.close();
    }

    private CompletableFuture<Boolean> probe(Partition partition) {
        return call(redis -> redis.exists(partition.deadlines)).handle((count, failure) -> failure == null);
    }

    private void checkHealth() {
        probe(Partition.ALL.get(ThreadLocalRandom.current().nextInt(Partition.COUNT)))
                .join();
        if (Thread.currentThread().isInterrupted()) {
            return; // Closed meanwhile.
        }
        if (isReachable() != wasReachable) {
            wasReachable = !wasReachable;
            LOG.warn(wasReachable ? "Redis answers again" : "Redis does not answer; new work is refused until it does");
        }
        topology.recover();
    }

    private final class PrimaryListener implements SinglePrimaryTopology.Listener {
        @Override
        public void primaryLeft() {
            watchdog.thenAccept(thread -> thread.execute(() -> topology.recover()));
        }

        @Override
        public void primaryConnected() {
            failures.incrementAndGet();
            newPrimaryListeners.forEach(Runnable::run);
        }
    }

    /** One command, from its first attempt to its result. */
    private final class Call<T extends @Nullable Object> {
        private final Supplier<CompletionStage<T>> send;
        private final CompletableFuture<T> result = new CompletableFuture<>();
        private final long started = System.nanoTime();

        Call(Supplier<CompletionStage<T>> send) {
            this.send = send;
        }

        CompletableFuture<T> start() {
            try {
                send.get().whenComplete((value, failure) -> {
                    if (failure == null) {
                        succeed(value);
                    } else {
                        retryOrFail(StoreException.unwrap(failure));
                    }
                });
            } catch (RedisException e) {
                retryOrFail(e);
            }
            return result;
        }

        private void succeed(T value) {
            long now = System.nanoTime();
            lastAnswer = now;
            latency.record(now - started, TimeUnit.NANOSECONDS);
            result.complete(value);
        }

        private void retryOrFail(Throwable failure) {
            if (failure instanceof StoreException) {
                result.completeExceptionally(failure); // It was never sent.
                return;
            }
            FailureCause cause = FailureCause.of(failure);
            topology.failed(cause);
            if (cause == FailureCause.TRYAGAIN && System.nanoTime() - started < LONGEST_SLOT_MOVE.toNanos()) {
                AFTER_A_MOMENT.execute(this::start);
                return;
            }
            if (cause != FailureCause.OOM) { // A full Redis refuses new sessions, and loses nothing.
                failures.incrementAndGet();
            }
            result.completeExceptionally(reporter.report(cause, failure));
        }
    }
}
