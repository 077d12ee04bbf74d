package io.sluice.service.settings;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.env.AbstractEnvironment;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;

class UnknownSettingsTest {
    @ParameterizedTest
    @CsvSource(textBlock = """
            sluice.timers.sesion-release,       sluice.timers.session-release
            sluice.timers.session.release,      sluice.timers.session-release
            sluice.go.allowed-pep[0],           sluice.go.allowed-peps
            sluice.go.alowed-addresses,         sluice.go.allowed-addresses
            sluice.api.key,                     sluice.api.keys
            sluice.go.integrity.keys[1].expire, sluice.go.integrity.keys[n].expires
            sluice.go.peps.id,                  sluice.go.peps[n].id
            sluice.qos.default-rate.vidio,      sluice.qos.default-rate.video
            """)
    void aMisspeltNameIsToldTheNearestRealOne(String given, String nearest) {
        assertThat(unknownIn(new MapPropertySource("file", Map.of(given, "1"))))
                .containsExactly(
                        "The setting " + given + " is unknown, and has no effect. The nearest one is " + nearest + ".");
    }

    @Test
    void aMisspeltVariableIsToldTheNearestRealName() {
        assertThat(unknownIn(variables(Map.of("SLUICE_GO_ALOWEDPEPS", "ggsn1"))))
                .singleElement()
                .asString()
                .contains("SLUICE_GO_ALOWEDPEPS", "sluice.go.allowed-peps");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "sluice.timers.sessionRelease",
                "sluice.timers.session_release",
                "sluice.api.keys[3]",
                "sluice.go.integrity.keys[0].secret",
                "sluice.gateway.headroom",
                "server.port",
                "sluicegate.open"
            })
    void everySpellingThatSpringBindsIsKnown(String name) {
        assertThat(unknownIn(new MapPropertySource("file", Map.of(name, "1")))).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SLUICE_TIMERS_SESSIONRELEASE",
                "SLUICE_QOS_DEFAULT_RATE_AUDIO",
                "SLUICE_API_KEYS_0",
                "SLUICE_GO_INTEGRITY_KEYS_1_PEP",
                "SLUICE_CLIENT_API_KEY"
            })
    void everyVariableThatSluiceReadsIsKnown(String name) {
        assertThat(unknownIn(variables(Map.of(name, "1")))).isEmpty();
    }

    @Test
    void aVariableThatFillsAPlaceholderIsInUse() {
        assertThat(unknownIn(variables(Map.of("SLUICE_NEW_KEY", "k", "SLUICE_API_KEYS", "${SLUICE_NEW_KEY}"))))
                .isEmpty();
    }

    @Test
    void aNameCannotForgeALogLine() {
        assertThat(unknownIn(new MapPropertySource("file", Map.of("sluice.a\nINFO b", "1"))))
                .singleElement()
                .asString()
                .startsWith("The setting sluice.a?INFO?b is unknown");
    }

    private static PropertySource<?> variables(Map<String, Object> variables) {
        return new SystemEnvironmentPropertySource("systemEnvironment", variables);
    }

    private static List<String> unknownIn(PropertySource<?> source) {
        AbstractEnvironment environment = new AbstractEnvironment() {};
        environment.getPropertySources().addFirst(source);
        return UnknownSettings.describe(environment);
    }
}
