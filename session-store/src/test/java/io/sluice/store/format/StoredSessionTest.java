package io.sluice.store.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.sluice.session.SessionKey;
import io.sluice.store.SampleSessions;
import io.sluice.testing.Checkout;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StoredSessionTest {
    private static final StoredSession SAMPLE =
            new StoredSession(-2, SampleSessions.NOW.plusSeconds(3), SampleSessions.withEveryField());
    private static final SessionKey KEY = SAMPLE.session().key();

    @Test
    void everyFieldSurvives() {
        assertThat(StoredSession.decode(KEY, SAMPLE.encode())).isEqualTo(SAMPLE);
    }

    /** The file is what a release wrote. It is never rewritten; a new version gets a file of its own. */
    @Test
    void versionOneStillOpens() throws IOException {
        assertThat(StoredSession.decode(KEY, Checkout.hexResource("session-v1.hex")))
                .isEqualTo(SAMPLE);
    }

    @Test
    void aSessionWithNothingNewIsStillWrittenAsVersionOneWas() throws IOException {
        assertThat(SAMPLE.encode()).isEqualTo(Checkout.hexResource("session-v1.hex"));
    }

    @Test
    void damageAnywhereIsAFormatExceptionOrGoesUnnoticed() {
        byte[] value = SAMPLE.encode();
        for (int at = 0; at < value.length; at++) {
            for (int bit = 0; bit < Byte.SIZE; bit++) {
                byte[] damaged = value.clone();
                damaged[at] ^= (byte) (1 << bit);

                assertThat(catchThrowable(() -> StoredSession.decode(KEY, damaged)))
                        .as("byte %d", at)
                        .satisfiesAnyOf(
                                none -> assertThat(none).isNull(),
                                thrown -> assertThat(thrown).isInstanceOf(FormatException.class));
            }
        }
    }

    @Test
    void aValueOfALaterReleaseIsRefusedByName() {
        byte[] value = SAMPLE.encode();
        value[0] = 2;

        assertThatThrownBy(() -> StoredSession.decode(KEY, value))
                .isInstanceOf(FormatException.class)
                .hasMessageContaining("format version 2");
    }

    @Test
    void aValueCutShortAnywhereIsRefused() {
        byte[] value = SAMPLE.encode();

        IntStream.range(0, value.length)
                .forEach(length -> assertThatThrownBy(() -> StoredSession.decode(KEY, Arrays.copyOf(value, length)))
                        .isInstanceOf(FormatException.class)
                        .hasMessageContaining("cut short"));
    }
}
