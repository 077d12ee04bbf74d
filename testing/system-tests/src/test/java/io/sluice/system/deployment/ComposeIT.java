package io.sluice.system.deployment;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.sluice.testing.Checkout;
import io.sluice.testing.ProgramRunner;
import io.sluice.testing.SluiceProcess;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Runs the services of {@code docker-compose.yml}, all but Grafana, as processes. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ComposeIT {
    private static final Pattern METRIC = Pattern.compile("\\bsluice_[a-z_]+");

    @AutoClose
    private final FakeContainerNetwork network = new FakeContainerNetwork();

    private JsonNode services;
    private SluiceProcess emulator;
    private String metricsAtStart;

    @BeforeAll
    void up(@TempDir Path volumes) throws Exception {
        services = MonitoringFiles.yaml(ProgramRunner.run(
                        "docker-compose",
                        "-f",
                        Checkout.file("docker-compose.yml").toString(),
                        "config"))
                .path("services");
        network.route("redis:6379", 6379);
        network.route("0.0.0.0:9090", 9090);
        for (String name : List.of("adapter", "pdf")) {
            environment(name).forEach((variable, port) -> {
                if (variable.matches(".*(SERVER|GO)_PORT")) {
                    network.route(name + ":" + port, Integer.parseInt(port));
                }
            });
        }
        List<String> redis = strings("/redis/command");
        network.startRedis(redis.subList(1, redis.size()));
        List.of(start("adapter"), start("pdf")).forEach(SluiceProcess::ready);
        metricsAtStart = network.get(8081, "/actuator/prometheus").body()
                + network.get(8082, "/actuator/prometheus").body();
        startPrometheus(volumes);
        emulator = start("emulator");
    }

    @Test
    void theEmulatorMakesCalls() {
        assertThat(emulator.awaitOutput("bearer-revoked").output())
                .contains("before the call is answered: DROPPED", "after it is answered: PASSED");
    }

    @ParameterizedTest
    @ValueSource(strings = {"adapter", "pdf"})
    void theHealthCheckPasses(String name) {
        List<String> test = strings("/" + name + "/healthcheck/test");
        ProcessBuilder check = new ProcessBuilder(
                test.stream().skip(1).map(word -> word.replace("$$", "$")).toList());
        check.environment().putAll(network.localize(environment(name)));
        assertThat(network.start(check).exitCode()).isZero();
    }

    @Test
    void everyDashboardQueryReturnsNumbers() throws IOException {
        List<String> unanswered = new ArrayList<>(MonitoringFiles.dashboardQueries("compose"));
        assertThat(unanswered).isNotEmpty();

        await().atMost(Duration.ofMinutes(2))
                .pollInterval(Duration.ofSeconds(1))
                .untilAsserted(() -> {
                    for (String query : List.copyOf(unanswered)) {
                        if (returnsNumbers(query)) {
                            unanswered.remove(query);
                        }
                    }
                    assertThat(unanswered).isEmpty();
                });
    }

    @Test
    void theRulesUseOnlyMetricsThatExistFromStartUp() {
        String rules = Checkout.text("helm/sluice/rules/recording.yml") + Checkout.text("helm/sluice/rules/alerts.yml");
        assertThat(metrics(rules.replaceAll("namespace:\\S+", ""))).isNotEmpty().isSubsetOf(metrics(metricsAtStart));
    }

    @Test
    void theManualListsExactlyTheMetricsThatExistFromStartUp() {
        String table = Checkout.text("docs/monitoring.md")
                .lines()
                .filter(line -> line.startsWith("| `sluice_"))
                .collect(Collectors.joining());
        assertThat(metrics(table))
                .isEqualTo(metrics(metricsAtStart.replaceAll("_seconds_(bucket|count|sum|max)", "_seconds")));
    }

    @Test
    void grafanaIsGivenTheChartsDashboards() {
        String directory = MonitoringFiles.yaml(Checkout.text("compose/grafana-dashboards.yml"))
                .at("/providers/0/options/path")
                .asString();
        assertThat(strings("/grafana/volumes"))
                .contains(RenderedChart.DIRECTORY.resolve("dashboards") + ":" + directory + ":ro")
                .allSatisfy(
                        volume -> assertThat(Path.of(volume.split(":", 2)[0])).exists());
    }

    @Test
    void nobodyCanLogInToGrafana() {
        assertThat(environment("grafana"))
                .containsEntry("GF_SECURITY_DISABLE_INITIAL_ADMIN_CREATION", "true")
                .containsEntry("GF_AUTH_DISABLE_LOGIN_FORM", "true")
                .containsEntry("GF_AUTH_BASIC_ENABLED", "false");
    }

    private void startPrometheus(Path volumes) throws IOException {
        List<Path> copies = new ArrayList<>();
        for (String volume : strings("/prometheus/volumes")) {
            String[] parts = volume.split(":", 3);
            Path source = Path.of(parts[0]);
            if (Files.isRegularFile(source)) {
                source = Files.copy(source, volumes.resolve(source.getFileName()));
                copies.add(source);
            }
            network.mount(parts[1], volumes.resolve(source)); // A named volume's source is a relative path.
        }
        for (Path copy : copies) {
            Files.writeString(copy, network.localize(Files.readString(copy)));
        }
        ProcessBuilder command =
                new ProcessBuilder(Checkout.program("prometheus").toString());
        strings("/prometheus/command").forEach(argument -> command.command().add(network.localize(argument)));
        network.start(command).awaitOutput("Server is ready");
    }

    private boolean returnsNumbers(String query) throws IOException, InterruptedException {
        String answer = network.get(9090, "/api/v1/query?query=" + URLEncoder.encode(query, UTF_8))
                .body();
        JsonNode series = JsonMapper.shared().readTree(answer).at("/data/result");
        return !series.isEmpty()
                && series.valueStream()
                        .noneMatch(one -> one.at("/value/1").asString().equals("NaN"));
    }

    private SluiceProcess start(String name) {
        List<String> command = new ArrayList<>(strings("/" + name + "/command"));
        if (name.equals("adapter")) { // Compose has no network, and the metrics by network need one.
            network.route("gateway:8090", 8090);
            command.addAll(List.of(
                    "--sluice.networks.lab.addresses=10.45.0.0/24",
                    "--sluice.networks.lab.calls=100",
                    "--sluice.networks.lab.gateway=http://gateway:8090"));
        }
        return network.startSluice(command, environment(name));
    }

    private Map<String, String> environment(String name) {
        return services.path(name)
                .path("environment")
                .propertyStream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, variable -> variable.getValue().asString()));
    }

    private List<String> strings(String pointer) {
        return services.at(pointer).valueStream().map(JsonNode::asString).toList();
    }

    private static Set<String> metrics(String text) {
        return METRIC.matcher(text).results().map(MatchResult::group).collect(Collectors.toCollection(TreeSet::new));
    }
}
