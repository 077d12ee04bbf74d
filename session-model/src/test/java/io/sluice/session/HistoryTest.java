package io.sluice.session;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.store.Samples;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class HistoryTest {
    private static History after(int events, History start) {
        History history = start;
        for (int i = 0; i < events; i++) {
            history = history.with(
                    new Event(Event.Type.SESSION_EXPIRED, Samples.NOW.plusMillis(i), null, null, null, null));
        }
        return history;
    }

    @Test
    void theLatestSixtyFourEventsAreKeptWithTheirNumbers() {
        assertThat(after(100, History.EMPTY).numbered().stream().map(History.Numbered::sequence))
                .containsExactlyElementsOf(
                        LongStream.rangeClosed(37, 100).boxed().toList());
    }

    @Test
    void eventsThatAWebhookHasYetToTakeAreKeptLongerButNotWithoutBound() {
        History wanted = History.EMPTY.with(new Delivery(true, 0, 0));

        assertThat(after(100, wanted).undelivered()).hasSize(100);
        assertThat(after(2000, wanted).undelivered()).hasSize(1024);
    }

    @Test
    void aRetriedWriteDoesNotRepeatItsEvent() {
        assertThat(after(1, after(1, History.EMPTY)).sequence()).isEqualTo(1);
    }
}
