package io.sluice.store.redis;

import java.time.Duration;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;

/**
 * Notices that this whole process has been paused or swapped out. The P-CSCF has given up on the requests that queued
 * up meanwhile, and has sent them to another replica. Carrying them out now could undo a newer offer or revive a
 * released session, so nothing is written for a moment after a pause.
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

    /** True from the first instant after a pause, even if the sampling thread has not run yet. */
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
