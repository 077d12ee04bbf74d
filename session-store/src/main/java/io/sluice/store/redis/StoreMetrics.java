package io.sluice.store.redis;

import static io.sluice.store.redis.LuaScript.argument;
import static java.nio.charset.StandardCharsets.US_ASCII;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.sluice.session.Labels;
import io.sluice.session.Session;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/**
 * The gauges that describe the whole store. One process at a time holds a lease and reports them while the others report
 * zero, so that, like every other gauge, they sum correctly over replicas.
 */
public final class StoreMetrics {
    private static final Duration PERIOD = Duration.ofSeconds(2);
    private static final Duration LEASE = PERIOD.multipliedBy(3);
    private static final Counts NONE = new Counts(Map.of(), 0);

    private final StoreConnection redis;
    private final byte[] self = argument(new SecureRandom().nextLong());

    private volatile Counts counts = NONE;

    /** Sessions by the code of their state, and sessions with events for the webhook. */
    private record Counts(Map<Integer, Long> sessions, long backlog) {}

    public StoreMetrics(StoreConnection redis, MeterRegistry meters) {
        this.redis = redis;
        for (Session.State state : Session.State.values()) {
            Gauge.builder("sluice.sessions", () -> counts.sessions().getOrDefault(state.code(), 0L))
                    .description("Sessions in the store")
                    .tag("state", Labels.of(state))
                    .register(meters);
        }
        Gauge.builder("sluice.webhook.backlog", () -> counts.backlog())
                .description("Sessions with events that the webhook has yet to take")
                .register(meters);
        Gauge.builder("sluice.redis.up", () -> redis.isReachable() ? 1 : 0)
                .description("1 while Redis answers this process")
                .register(meters);
        redis.repeat("sluice-census", PERIOD, this::count);
    }

    private void count() {
        Counts counted = NONE;
        try {
            byte[][] lease = {Partition.ALL.get(0).key("census-lease")};
            if (redis.run(LuaScript.LEASE, lease, self, argument(LEASE.toMillis()))
                    .join()) {
                counted = new Counts(sessions(), backlog());
            }
        } finally {
            counts = counted;
        }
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
        return Futures.ofEachPartition(each -> redis.call(commands -> commands.zcard(each.outbox))).join().stream()
                .mapToLong(Long::longValue)
                .sum();
    }

    private static long number(byte[] text) {
        return Long.parseLong(new String(text, US_ASCII));
    }
}
