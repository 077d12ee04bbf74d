package io.sluice.pdf.handles;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The clock by which a GGSN's time to report runs. It stands still whenever a report could be waiting unread through no fault
 * of the GGSN, so that the PDF's own delay never ends a call. That is while the PDF is behind in reading, while the GGSN is
 * repeating its requests, and while the PDF's thread does not run. Used on the connection's thread only.
 */
public final class ReportClock {
    /** Ticks come four times a second, so a gap this long means that the thread was not reading. */
    private static final long STALL_NANOS = Duration.ofMillis(500).toNanos();

    private final Clock clock;
    private final LongSupplier nanoTime;
    private Duration stoodStill = Duration.ZERO;
    private @Nullable Instant stoppedAt;
    private long lastTickNanos;
    private Instant lastTickTime;
    private boolean reading = true;
    private boolean readSinceLastTick = true;
    private boolean behind;
    private boolean synchronizing;

    public ReportClock(Clock clock, LongSupplier nanoTime) {
        this.clock = clock;
        this.nanoTime = nanoTime;
        lastTickNanos = nanoTime.getAsLong();
        lastTickTime = now();
    }

    Instant now() {
        return (stoppedAt == null ? clock.instant() : stoppedAt).minus(stoodStill);
    }

    /** Says whether the PDF has room to read. It counts as behind until it has had room from one tick to the next. */
    public void setReading(boolean next) {
        reading = next;
        if (!next) {
            noteBacklog();
        }
    }

    /** Says that messages may be waiting unread now. The PDF counts as behind until a whole tick has passed without that. */
    void noteBacklog() {
        readSinceLastTick = false;
        behind = true;
        update();
    }

    void setSynchronizing(boolean next) {
        synchronizing = next;
        update();
    }

    /** Returns the time up to which deadlines may be acted on. */
    Instant tick() {
        long nanos = nanoTime.getAsLong();
        long gap = nanos - lastTickNanos;
        if (gap > STALL_NANOS) {
            Duration counted = Duration.between(lastTickTime, now());
            stoodStill = stoodStill.plus(Collections.min(List.of(counted, Duration.ofNanos(gap))));
        }
        behind = !readSinceLastTick;
        readSinceLastTick = reading;
        update();
        lastTickNanos = nanos;
        lastTickTime = now();
        return lastTickTime;
    }

    private void update() {
        boolean stop = behind || synchronizing;
        if (stop && stoppedAt == null) {
            stoppedAt = clock.instant();
        } else if (!stop && stoppedAt != null) {
            stoodStill = stoodStill.plus(Duration.between(stoppedAt, clock.instant()));
            stoppedAt = null;
        }
    }
}
