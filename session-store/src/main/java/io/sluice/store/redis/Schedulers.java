package io.sluice.store.redis;

import io.lettuce.core.RedisException;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Repeated work on a thread of its own. */
final class Schedulers {
    private static final Logger LOG = LoggerFactory.getLogger(Schedulers.class);

    private Schedulers() {}

    static ScheduledExecutorService thread(String name) {
        return Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory(name, true));
    }

    /** Runs the task again and again, whatever it throws. */
    static void repeat(ScheduledExecutorService thread, Duration gap, Runnable task) {
        Runnable guarded = () -> {
            try {
                task.run();
            } catch (RuntimeException e) {
                report(e);
            }
        };
        thread.scheduleWithFixedDelay(guarded, gap.toNanos(), gap.toNanos(), TimeUnit.NANOSECONDS);
    }

    /** An absent Redis is logged once, by the watchdog; anything else is a fault. */
    static void report(Throwable failure) {
        Throwable cause = StoreException.unwrap(failure);
        if (cause instanceof StoreException || cause instanceof RedisException) {
            LOG.debug("Background work waits for Redis", cause);
        } else {
            LOG.error("Background work failed", cause);
        }
    }
}
