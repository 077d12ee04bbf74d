package io.sluice.pdf.handles;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.testing.TestClock;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class ReportClockTest {
    private static final Duration TICK = Duration.ofMillis(250);

    private final TestClock wall = new TestClock();
    private long nanos;
    private final ReportClock clock = new ReportClock(wall, () -> nanos);
    private final Instant start = clock.now();

    @Test
    void itKeepsTimeWhileThePdfReads() {
        assertThat(after(8)).isEqualTo(Duration.ofSeconds(2));
    }

    @Test
    void itStandsStillUntilThePdfHasHadRoomToReadForAWholeTick() {
        clock.setReading(false);
        assertThat(after(40)).isZero();

        clock.setReading(true);

        assertThat(after(2)).isZero();
        assertThat(after(1)).isEqualTo(TICK);
    }

    @Test
    void itStandsStillWhileThePdfReadsThroughABacklog() {
        for (int tick = 0; tick < 8; tick++) {
            clock.noteBacklog();
            assertThat(after(1)).isZero();
        }

        assertThat(after(2)).isEqualTo(TICK);
    }

    @Test
    void itStandsStillWhileTheGgsnRepeatsItsRequests() {
        clock.setSynchronizing(true);
        assertThat(after(40)).isZero();

        clock.setSynchronizing(false);

        assertThat(after(4)).isEqualTo(Duration.ofSeconds(1));
    }

    @Test
    void aPauseOfThePdfsThreadDoesNotCount() {
        pass(Duration.ofSeconds(30));

        assertThat(clock.tick()).isEqualTo(start);
    }

    /** The time on the report clock after this many more ticks. */
    private Duration after(int ticks) {
        for (int i = 0; i < ticks; i++) {
            pass(TICK);
            clock.tick();
        }
        return Duration.between(start, clock.now());
    }

    private void pass(Duration time) {
        wall.advance(time);
        nanos += time.toNanos();
    }
}
