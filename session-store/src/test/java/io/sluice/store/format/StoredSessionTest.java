package io.sluice.store.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sluice.session.SessionKey;
import io.sluice.store.SampleSessions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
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
        String hex =
                Files.readString(Path.of("src/test/resources/session-v1.hex")).replaceAll("\\s", "");

        assertThat(StoredSession.decode(KEY, HexFormat.of().parseHex(hex))).isEqualTo(SAMPLE);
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
