package io.sluice.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sluice.gateway.ruleset.RulesetOptions;
import java.net.InetSocketAddress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GatewaySettingsTest {
    @Test
    void byDefaultItPolicesWithHalfAgainAndDropsWhatMatchesNothing() {
        RulesetOptions options = settings("interfaces", "tun0").rulesetOptions();

        assertThat(options.headroomPercent()).isEqualTo(50);
        assertThat(options.unmatched().passes()).isFalse();
        assertThat(options.allowed())
                .extracting(service -> service.ports().min())
                .containsOnly(5060, 5061, 53);
    }

    /** YAML reads a bare {@code off} as false. */
    @ParameterizedTest
    @ValueSource(strings = {"off", "false"})
    void headroomCanBeOff(String value) {
        assertThat(settings("headroom", value).rulesetOptions().headroomPercent())
                .isNull();
    }

    @Test
    void thePdfMayHaveSeveralAddresses() {
        assertThat(settings("pdf", "pdf.example.net:3288,[2001:db8::1]:3289").pdfAddresses())
                .containsExactly(
                        InetSocketAddress.createUnresolved("pdf.example.net", 3288),
                        InetSocketAddress.createUnresolved("2001:db8::1", 3289));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            interfaces  | ''                     | Set sluice.gateway.interfaces
            interfaces  | tun0" accept           | is not the name of an interface
            headroom    | 0.5                    | must be a percentage
            allow       | udp:53; flush ruleset  | is not like udp:5060
            allow       | udp:53@192.0.2.0/33    | is not like udp:5060
            allow       | udp:20-10              | is not like udp:5060
            allow       | esp:500                | is not like udp:5060
            guard       | media.example          | is not like 192.0.2.0/24
            link.uplink | 2000000                | together
            pdf         | pdf.example.net        | is not HOST:PORT
            hold-time   | 1s                     | at least 3s
            max-bearers | 0                      | must be from 1
            """)
    void anUnusableValueIsNamed(String name, String value, String cause) {
        assertThatThrownBy(() -> {
                    GatewaySettings settings = settings(name, value);
                    settings.rulesetOptions();
                    settings.pdfAddresses();
                })
                .hasStackTraceContaining(cause);
    }

    private static GatewaySettings settings(String name, String value) {
        return GatewaySettings.of("interfaces=tun0", name + "=" + value);
    }
}
