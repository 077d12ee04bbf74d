package io.sluice.pdf.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;
import org.springframework.util.unit.DataSize;

class PdfSettingsTest {
    /** What the chart's 768 MiB leave for the heap. */
    private static final long HEAP = DataSize.ofMegabytes(450).toBytes();

    @Test
    void theLimitOnHandlesIsOneForEachThreeKibibytesOfHeap() {
        assertThat(limits(Map.of()).handlesFor(HEAP)).isEqualTo(153_600);
    }

    @Test
    void aLimitThatIsSetStandsWhateverTheHeap() {
        assertThat(limits(Map.of("sluice.limits.handles", "1000000")).handlesFor(HEAP))
                .isEqualTo(1_000_000);
    }

    @Test
    void aLimitOfNoHandlesIsRefused() {
        assertThatThrownBy(() -> limits(Map.of("sluice.limits.handles", "0")))
                .rootCause()
                .hasMessageContaining("sluice.limits.handles");
    }

    private static PdfSettings.Limits limits(Map<String, String> settings) {
        return new Binder(new MapConfigurationPropertySource(settings))
                .bindOrCreate("sluice", PdfSettings.class)
                .limits();
    }
}
