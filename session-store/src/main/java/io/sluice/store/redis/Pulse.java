package io.sluice.store.redis;

import java.time.Duration;
import java.util.concurrent.ScheduledExecutorService;

/**
 * Notices that this whole process has stood still, as when it is paused or swapped out. The requests that queued up
 * meanwhile have been given up on and sent to another replica, and the calls have moved on. Carried out now, an old offer
 * would undo a newer one or revive a released session, so for a moment nothing is written.
 */
final class Pulse implements AutoCloseable {
    private static final Duration PERIOD = Duration.ofMillis(100);
    /** A caller waits at least this long for its 503, so a shorter stop leaves no request abandoned. */
    private static final long STALL_NANOS = Duration.ofSeconds(2).toNanos();
    /** Time enough to read and refuse what has queued up. */
    private static final long QUARANTINE_NANOS = Duration.ofSeconds(2).toNanos();

    private final ScheduledExecutorService thread = Background.thread("sluice-pulse");
    private volatile long lastBeat = System.nanoTime();
    private volatile long lastStall = lastBeat - QUARANTINE_NANOS;

    Pulse() {
        Background.repeat(thread, PERIOD, this::beat);
    }

    /** True from the first instant after a stall, whichever thread wakes first. */
    boolean hasJustStalled() {
        long now = System.nanoTime();
        return now - lastBeat > STALL_NANOS || now - lastStall < QUARANTINE_NANOS;
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }

    private void beat() {
        long now = System.nanoTime();
        if (now - lastBeat > STALL_NANOS) {
            lastStall = now;
        }
        lastBeat = now;
    }
}
