package io.sluice.system.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.testing.Checkout;
import io.sluice.testing.ProgramRunner;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AlertsIT {
    private static final String TESTS = "helm/sluice/rules/tests/alerts.yml";

    @ParameterizedTest
    @ValueSource(strings = {"recording.yml", "alerts.yml"})
    void promtoolAcceptsTheRules(String file) {
        String rules = RenderedChart.DIRECTORY.resolve("rules").resolve(file).toString();
        assertThat(ProgramRunner.run("promtool", "check", "rules", "--lint-fatal", rules))
                .contains("SUCCESS");
    }

    @Test
    void eachAlertFiresOnItsFaultAndNotOtherwise() {
        assertThat(ProgramRunner.run(
                        "promtool", "test", "rules", Checkout.file(TESTS).toString()))
                .contains("SUCCESS");
    }

    @Test
    void eachAlertHasAUnitTestAndLinksToItsRunbookEntry() {
        List<String> firedInTests = MonitoringFiles.yaml(Checkout.text(TESTS)).findParents("exp_alerts").stream()
                .map(test -> test.path("alertname").asString())
                .toList();

        assertThat(MonitoringFiles.alerts()).isNotEmpty().allSatisfy(alert -> {
            String name = alert.path("alert").asString();
            assertThat(firedInTests).contains(name);
            assertThat(alert.at("/annotations/runbook_url").asString())
                    .isEqualTo("docs/runbook.md#" + name.toLowerCase(Locale.ROOT));
            assertThat(Checkout.text("docs/runbook.md")).contains("\n## " + name + "\n");
        });
    }
}
