package io.sluice.adapter.sdp;

import com.code_intelligence.jazzer.junit.FuzzTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Fuzzes the reader with Jazzer. The name does not end in Test, so it runs only when asked for with {@code -Dtest}. */
class SdpReaderFuzzing {
    @MethodSource("io.sluice.adapter.sdp.SdpReaderFuzzTest#inputs")
    @FuzzTest(maxDuration = "5m")
    void search(byte[] body) {
        new SdpReaderFuzzTest().anyBodyIsRefusedWithALineOrCanBeAuthorized(body == null ? new byte[0] : body);
    }
}
