package io.sluice.adapter.sdp;

import com.code_intelligence.jazzer.junit.FuzzTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The search for new inputs. Its name keeps it out of a build; {@link SdpReaderFuzzTest} replays what it starts from. */
class SdpReaderFuzzing {
    @MethodSource("io.sluice.adapter.sdp.SdpReaderFuzzTest#inputs")
    @FuzzTest(maxDuration = "5m")
    void search(byte[] body) {
        new SdpReaderFuzzTest().anyBodyIsRefusedWithALineOrCanBeAuthorized(body == null ? new byte[0] : body);
    }
}
