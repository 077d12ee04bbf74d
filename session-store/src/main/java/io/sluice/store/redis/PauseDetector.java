package io.sluice.store.redis;

import java.time.Duration;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;

/**
 * Notices that this whole process has stood still, as when it is paused or swapped out. The requests that queued up
 * meanwhile have been given up on and sent to another replica, and the calls have moved on. Carried out now, an old offer
 * would undo a newer one or revive a released session, so for a moment nothing is written.
 */
final class PauseDetector implements AutoCloseable {
    private static final Duration PERIOD = Duration.ofMillis(100);
    /** A caller waits at least this long for its 503, so a shorter stop leaves no request abandoned. */
    private static final long PAUSE_NANOS = Duration.ofSeconds(2).toNanos();
    /** Time enough to read and refuse what has queued up. */
    private static final long NO_WRITES_NANOS = Duration.ofSeconds(2).toNanos();

    private final ThreadPoolTaskScheduler thread;
    private volatile long lastSample = System.nanoTime();
    private volatile long lastPause = lastSample - NO_WRITES_NANOS;

    PauseDetector() {
        thread = Schedulers.repeat("sluice-pause-detector", PERIOD, this::sample);
    }

    /** True from the first instant after a stall, whichever thread wakes first. */
    boolean wasJustPaused() {
        long now = System.nanoTime();
        return now - lastSample > PAUSE_NANOS || now - lastPause < NO_WRITES_NANOS;
    }

    @Override
    public void close() {
        thread.shutdown();
    }

    private void sample() {
        long now = System.nanoTime();
        if (now - lastSample > PAUSE_NANOS) {
            lastPause = now;
        }
        lastSample = now;
    }
}
