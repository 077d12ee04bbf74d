package io.sluice.ggsn;

import io.sluice.go.Capabilities;
import io.sluice.go.Keys;
import java.net.InetAddress;
import java.time.Duration;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** The settings that a {@link GgsnBuilder} collected. */
record GgsnSettings(
        String pepId,
        InetAddress address,
        Capabilities capabilities,
        LocalPolicy policy,
        PdfDirectory directory,
        @Nullable String onlyPdf,
        long firstNumber,
        Timing timing,
        @Nullable Keys keys,
        @Nullable SSLContext tls,
        GoListener listener) {

    record Timing(
            Duration open,
            Duration decision,
            Duration shrink,
            Duration hold,
            Duration firstRetry,
            Duration lastRetry) {}
}
