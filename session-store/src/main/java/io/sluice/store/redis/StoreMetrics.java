package io.sluice.store.redis;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.lettuce.core.RedisCommandExecutionException;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.sluice.session.Labels;
import io.sluice.session.Session;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The gauges that describe the whole store. One process at a time reports them while the others report
 * zero, so that, like every other gauge, they sum correctly over replicas.
 */
final class StoreMetrics {
    private static final Logger LOG = LoggerFactory.getLogger(StoreMetrics.class);
    private static final Duration LONGEST_GAP = Duration.ofSeconds(20);
    private static final Counts NONE = new Counts(Map.of(), 0, 0);

    private final StoreConnection redis;
    private boolean warnedOfInfo;
    private long countedAt;
    private volatile boolean recountWanted = true;

    private volatile Counts counts = NONE;

    /** Sessions by the code of their state, sessions with events for the webhook, and the share of memory used. */
    private record Counts(Map<Integer, Long> sessions, long backlog, double memory) {}

    StoreMetrics(StoreConnection redis, MeterRegistry meters) {
        this.redis = redis;
        for (Session.State state : Session.State.values()) {
            Gauge.builder("sluice.sessions", () -> read().sessions().getOrDefault(state.code(), 0L))
                    .description("Sessions in the store")
                    .tag("state", Labels.of(state))
                    .register(meters);
        }
        Gauge.builder("sluice.webhook.backlog", () -> read().backlog())
                .description("Sessions with events that the webhook has yet to take")
                .register(meters);
        Gauge.builder("sluice.redis.up", () -> redis.isReachable() ? 1 : 0)
                .description("1 while Redis answers this process")
                .register(meters);
        Gauge.builder("sluice.redis.memory.ratio", () -> counts.memory())
                .description("The share of maxmemory that the fullest Redis primary uses; 0 if none has a limit")
                .register(meters);
    }

    /** Counting asks every partition, so it is done only if the last counts have been read, or have grown old. */
    void count() {
        Counts last = counts;
        if (recountWanted || System.nanoTime() - countedAt > LONGEST_GAP.toNanos()) {
            recountWanted = false;
            countedAt = System.nanoTime();
            counts = new Counts(sessions(), backlog(), memory());
        } else {
            counts = new Counts(last.sessions(), last.backlog(), memory());
        }
    }

    private Counts read() {
        recountWanted = true;
        return counts;
    }

    /** Reports zero, because another process reports or Redis is away. */
    void clear() {
        counts = NONE;
        recountWanted = true;
    }

    private double memory() {
        double fullest = 0;
        for (CompletableFuture<String> info : redis.infoOfPrimaries("memory")) {
            try {
                fullest = Math.max(fullest, shareUsed(info.join()));
            } catch (CompletionException e) {
                if (!warnedOfInfo && e.getCause() instanceof RedisCommandExecutionException refusal) {
                    warnedOfInfo = true;
                    LOG.warn(
                            "Redis refuses INFO, so no alert can warn that it is filling up: {}", refusal.getMessage());
                }
            }
        }
        return fullest;
    }

    /** Redis leaves its buffers for replicas and the log on disk out of what it holds against the limit. */
    static double shareUsed(String info) {
        long limit = field(info, "maxmemory");
        return limit == 0
                ? 0
                : (double) (field(info, "used_memory") - field(info, "mem_not_counted_for_evict")) / limit;
    }

    private static long field(String info, String name) {
        return info.lines()
                .filter(line -> line.startsWith(name + ":"))
                .mapToLong(line -> Long.parseLong(line.substring(name.length() + 1)))
                .findFirst()
                .orElse(0);
    }

    private Map<Integer, Long> sessions() {
        Map<Integer, Long> sessions = new HashMap<>();
        for (Map<byte[], byte[]> partition : Futures.ofEachPartition(
                        each -> redis.call(commands -> commands.hgetall(each.stateCounts)))
                .join()) {
            partition.forEach((state, count) -> sessions.merge((int) number(state), number(count), Long::sum));
        }
        return sessions;
    }

    private long backlog() {
        return Outbox.size(redis, Duty.WEBHOOK).join();
    }

    private static long number(byte[] text) {
        return Long.parseLong(new String(text, US_ASCII));
    }
}
