package io.sluice.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.testing.Checkout;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** The version is set in the root POM. Helm and readers need it spelled out in two more files. */
class VersionTest {

    private final String version = first("<revision>(.+)</revision>", "pom.xml");

    @Test
    void theChartAndItsImageHaveIt() {
        assertThat(first("(?m)^version: (.+)", "helm/sluice/Chart.yaml")).isEqualTo(version);
        assertThat(first("(?m)^appVersion: \"(.+)\"", "helm/sluice/Chart.yaml")).isEqualTo(version);
    }

    @Test
    void theChangelogStartsWithIt() {
        assertThat(first("(?m)^## (.+)", "CHANGELOG.md")).isEqualTo(version);
    }

    private static String first(String pattern, String file) {
        return Pattern.compile(pattern)
                .matcher(Checkout.text(file))
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
    }
}
