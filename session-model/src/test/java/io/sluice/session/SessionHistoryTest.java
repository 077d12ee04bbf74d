package io.sluice.session;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class SessionHistoryTest {
    private static SessionHistory after(int events, SessionHistory start) {
        SessionHistory history = start;
        for (int i = 0; i < events; i++) {
            history = history.with(new SessionEvent(
                    SessionEvent.Type.SESSION_EXPIRED, Instant.EPOCH.plusMillis(i), null, null, null, null));
        }
        return history;
    }

    @Test
    void theLatestSixtyFourEventsAreKeptWithTheirNumbers() {
        assertThat(after(100, SessionHistory.EMPTY).numberedEvents().stream()
                        .map(SessionHistory.NumberedEvent::sequence))
                .containsExactlyElementsOf(
                        LongStream.rangeClosed(37, 100).boxed().toList());
    }

    @Test
    void eventsThatAWebhookHasYetToTakeAreKeptLongerButNotWithoutBound() {
        SessionHistory wanted = SessionHistory.EMPTY.with(new WebhookProgress(true, 0, 0));

        assertThat(after(100, wanted).undelivered()).hasSize(100);
        assertThat(after(2000, wanted).undelivered()).hasSize(1024);
    }

    @Test
    void aRetriedWriteDoesNotRepeatItsEvent() {
        assertThat(after(1, after(1, SessionHistory.EMPTY)).sequence()).isEqualTo(1);
    }
}
