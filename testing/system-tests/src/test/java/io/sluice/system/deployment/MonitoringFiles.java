package io.sluice.system.deployment;

import io.sluice.testing.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.yaml.snakeyaml.Yaml;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Reads the chart's rules and dashboards. */
final class MonitoringFiles {
    private MonitoringFiles() {}

    static List<JsonNode> alerts() {
        return yaml(Checkout.text("helm/sluice/rules/alerts.yml"))
                .at("/groups/0/rules")
                .valueStream()
                .toList();
    }

    /** The queries of every panel, with Grafana's variables filled in. */
    static List<String> dashboardQueries(String namespace) throws IOException {
        try (Stream<Path> files = Files.list(RenderedChart.DIRECTORY.resolve("dashboards"))) {
            return files.flatMap(file -> JsonMapper.shared().readTree(file).findValuesAsString("expr").stream())
                    .map(query -> query.replace("$namespace", namespace).replace("$__rate_interval", "5m"))
                    .toList();
        }
    }

    static JsonNode yaml(String text) {
        return JsonMapper.shared().valueToTree(new Yaml().load(text));
    }
}
