package io.sluice.standalone;

import static io.sluice.testing.Polling.awaiting;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.sluice.testing.Checkout;
import io.sluice.testing.SluiceProcess;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.json.JsonMapper;

/** {@code sluice bench} in this process, with services and an embedded Redis of its own. */
class BenchCommandIT {
    @Test
    void theGatewayPartRunsInNamespacesOfItsOwn() {
        CommandResult bench = CommandResult.run(
                "bench",
                "--json",
                "--seconds=0.1",
                "--sessions=300",
                "--only=gateway",
                "--spring.data.redis.timeout=30s");

        assumeFalse(bench.out().contains("not measured"), "needs the right to make network namespaces");
        assertThat(bench.exitCode()).as(bench.err()).isZero();
        assertThat(JsonMapper.shared().readTree(bench.out()).path("measures").valueStream())
                .hasSize(7)
                .allMatch(row -> row.path("value").asDouble() > 0);
    }

    @Test
    void theChainPartCarriesSipCallsAndLeavesNothingBehind() {
        Stream.of("kamailio", "sipp").forEach(Checkout::program);
        ProcessBuilder command = SluiceProcess.command(
                SluiceProcess.JAR,
                List.of(
                        "bench",
                        "--json",
                        "--seconds=0.1",
                        "--only=chain",
                        "--kamailio=" + Checkout.file("examples/kamailio")));
        command.environment().put("JAVA_OPTS", "-Xmx256m -XX:TieredStopAtLevel=1");
        command.environment().put("SPRING_DATA_REDIS_TIMEOUT", "30s");

        try (SluiceProcess bench = SluiceProcess.start(command)) {
            awaiting().atMost(Duration.ofMinutes(6)).until(() -> !bench.handle().isAlive());
            assumeFalse(bench.output().contains("not measured"), "needs the right to make network namespaces");
            assertThat(bench.exitCode()).as(bench.output()).isZero();
            Map<String, Double> rows = JsonMapper.shared()
                    .readTree(bench.output().substring(bench.output().indexOf('{')))
                    .path("measures")
                    .valueStream()
                    .collect(Collectors.toMap(
                            row -> row.path("measure").asString(),
                            row -> row.path("value").asDouble()));
            assertThat(rows.get("Chain at twice its limit: calls completed")).isPositive();
            assertThat(rows.get("Chain at twice its limit: bookings and bearers left behind"))
                    .isZero();
        }
    }

    /** Checks that every part runs and gets the right decisions. It asserts nothing about speed. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            lives,latency,rest,calls | 600   | true  | 9
            idle,million             | 600   | false | 3
            bearers                  | 10000 | false | 5
            """)
    void theBenchmarkRunsItsPartsAndReportsThemAsJson(String parts, int sessions, boolean signed, int measures) {
        List<String> arguments = new ArrayList<>(List.of(
                "bench",
                "--json",
                "--seconds=0.1",
                "--sessions=" + sessions,
                "--only=" + parts,
                "--spring.data.redis.timeout=30s"));
        if (signed) {
            arguments.addAll(List.of(
                    "--key-secret=secret",
                    "--sluice.go.integrity.keys[0].pep=sluice-emulator",
                    "--sluice.go.integrity.keys[0].id=1",
                    "--sluice.go.integrity.keys[0].secret=secret"));
        }

        CommandResult bench = CommandResult.run(arguments.toArray(String[]::new));

        assertThat(bench.exitCode()).as(bench.err()).isZero();
        assertThat(JsonMapper.shared().readTree(bench.out()).path("measures").valueStream())
                .hasSize(measures)
                .allMatch(row -> row.path("value").asDouble() > 0);
    }

    @Test
    void theAdmissionPartLeavesNothingBooked() {
        CommandResult bench = CommandResult.run(
                "bench", "--seconds=0.1", "--sessions=600", "--only=admission", "--spring.data.redis.timeout=30s");

        assertThat(bench.exitCode()).as(bench.err()).isZero();
        assertThat(bench.out()).contains("Whole calls in a network with limits", "calls booked");
    }

    @Test
    void theProductionPartStartsItsOwnProcessesAndEndsThem() {
        ProcessBuilder command = SluiceProcess.command(
                SluiceProcess.JAR, List.of("bench", "--json", "--seconds=0.2", "--only=production"));
        command.environment().put("JAVA_OPTS", "-Xmx256m -XX:TieredStopAtLevel=1");
        command.environment().put("SPRING_DATA_REDIS_TIMEOUT", "30s");
        try (SluiceProcess bench = SluiceProcess.start(command).awaitOutput("warming up the bare deployment")) {
            List<ProcessHandle> children = bench.handle().descendants().toList();
            assertThat(children)
                    .filteredOn(child -> child.info().command().orElse("").endsWith("java"))
                    .hasSize(4);

            assertThat(bench.exitCode()).as(bench.output()).isZero();
            assertThat(JsonMapper.shared()
                            .readTree(bench.output().substring(bench.output().indexOf('{')))
                            .findValuesAsString("measure"))
                    .contains(
                            "Whole calls as in production",
                            "Whole calls against bare processes",
                            "Report to webhook at half load, median",
                            "Redis commands a call, bare");
            assertThat(children)
                    .noneMatch(
                            child -> child.isAlive() && child.info().command().isPresent());
        }
    }
}
