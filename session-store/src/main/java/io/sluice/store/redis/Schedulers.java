package io.sluice.store.redis;

import io.lettuce.core.RedisException;
import java.time.Duration;
import java.time.Instant;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;

/** Sets up Spring's scheduler for the store's background work. */
final class Schedulers {
    private static final Logger LOG = LoggerFactory.getLogger(Schedulers.class);

    private Schedulers() {}

    /** A daemon thread that runs the task at this interval, whatever the task throws, until it is shut down. */
    static ThreadPoolTaskScheduler repeat(String threadName, Duration interval, Runnable task) {
        ThreadPoolTaskScheduler scheduler = new ThreadPoolTaskScheduler();
        scheduler.setThreadNamePrefix(threadName + "-");
        scheduler.setDaemon(true);
        scheduler.setErrorHandler(Schedulers::report);
        scheduler.initialize();
        scheduler.scheduleWithFixedDelay(task, Instant.now().plus(interval), interval);
        return scheduler;
    }

    /** Logs a failure of background work, unless Redis is away: {@link StoreConnection} logs that, once. */
    static void report(Throwable failure) {
        Throwable cause = StoreException.unwrap(failure);
        if (cause instanceof StoreException || cause instanceof RedisException) {
            LOG.debug("Background work waits for Redis", cause);
        } else {
            LOG.error("Background work failed", cause);
        }
    }
}
