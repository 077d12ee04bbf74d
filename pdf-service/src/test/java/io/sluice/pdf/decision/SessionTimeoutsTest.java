package io.sluice.pdf.decision;

import static io.sluice.pdf.decision.HandleFixture.AUDIO;
import static io.sluice.pdf.decision.HandleFixture.audio;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.session.SessionEvent;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SessionTimeoutsTest {
    private final HandleFixture pdf = new HandleFixture();

    @BeforeEach
    void aCall() {
        pdf.negotiate("call", audio(true));
    }

    @Test
    void aSessionIsReleasedAtTheEndOfItsLifetime() {
        pdf.advance(Duration.ofHours(1));

        assertThat(pdf.session("call").isReleased()).isTrue();
        assertThat(pdf.eventTypes("call")).containsExactly(SessionEvent.Type.SESSION_EXPIRED);
    }

    @Test
    void aReleasedSessionIsDeletedAfterAMinute() {
        pdf.release("call");

        pdf.advance(Duration.ofSeconds(59));
        assertThat(pdf.sessions).isNotEmpty();
        pdf.advance(Duration.ofSeconds(1));
        assertThat(pdf.sessions).isEmpty();
    }

    @Test
    void aNotificationThatNoPdfActsOnIsRepeatedAfterASecond() {
        pdf.activate(pdf.binding("call", AUDIO));
        pdf.negotiate("call", audio(false));

        pdf.advance(Duration.ofSeconds(1));

        assertThat(pdf.session("call").bearers().get(0).notification().repeats())
                .isEqualTo(1);
    }

    /** Twice the grace of 60 s, and 30 s more. */
    @Test
    void aBearerThatNoPdfAnswersForIsRemovedInTheEnd() {
        pdf.activate(pdf.binding("call", AUDIO));
        pdf.negotiate("call", audio(false));

        IntStream.range(0, 150).forEach(second -> pdf.advance(Duration.ofSeconds(1)));
        assertThat(pdf.session("call").bearers()).hasSize(1);
        IntStream.range(0, 8).forEach(second -> pdf.advance(Duration.ofSeconds(1)));
        assertThat(pdf.session("call").bearers()).isEmpty();
        assertThat(pdf.session("call").history().events())
                .last()
                .extracting(SessionEvent::reason)
                .isEqualTo("ggsn-gone");
    }
}
