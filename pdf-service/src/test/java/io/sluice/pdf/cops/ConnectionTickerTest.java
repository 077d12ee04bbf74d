package io.sluice.pdf.cops;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.embedded.EmbeddedChannel;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ConnectionTickerTest {
    private final EmbeddedChannel thread = new EmbeddedChannel();
    private final ConnectionTicker ticker = new ConnectionTicker(thread.eventLoop());
    private final AtomicInteger ticks = new AtomicInteger();

    @BeforeEach
    void stopTheClock() {
        thread.freezeTime();
    }

    @Test
    void aConnectionTicksFourTimesASecond() {
        ticker.start(ticks::incrementAndGet);

        passOneSecond();

        assertThat(ticks).hasValue(4);
    }

    @Test
    void theTimerStopsWithTheLastConnection() {
        ticker.start(ticks::incrementAndGet).run();

        passOneSecond();

        assertThat(ticks).hasValue(0);
        assertThat(thread.runScheduledPendingTasks())
                .as("time to the next task")
                .isEqualTo(-1);
    }

    private void passOneSecond() {
        for (int millis = 0; millis < 1000; millis++) {
            thread.advanceTimeBy(1, TimeUnit.MILLISECONDS);
            thread.runScheduledPendingTasks();
        }
    }
}
