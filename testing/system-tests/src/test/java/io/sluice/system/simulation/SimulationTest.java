package io.sluice.system.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** {@code -Dsimulation.runs=N} runs more seeds. */
class SimulationTest {
    private static final int RUNS = Integer.getInteger("simulation.runs", 2400 / Simulation.CALLS);

    @Test
    void randomCallsKeepEveryInvariant() {
        Map<String, Integer> seen = new TreeMap<>();
        for (long seed = 1; seed <= RUNS; seed++) {
            Simulation simulation = new Simulation(seed);
            try {
                simulation.run();
            } catch (AssertionError | RuntimeException failure) {
                throw new AssertionError("seed " + seed + ": " + failure.getMessage(), failure);
            }
            simulation.seen.forEach((decision, count) -> seen.merge(decision, count, Integer::sum));
        }
        System.out.printf("%d calls: %s%n", (long) RUNS * Simulation.CALLS, seen);
        assertThat(seen)
                .containsKeys(
                        "authorize request",
                        "authorize resynchronization",
                        "authorize session-change",
                        "gates session-change",
                        "refuse noCorrespondingSession",
                        "refuse invalidBundling",
                        "refuse authorisationFailure",
                        "revoke refused",
                        "revoke session-release",
                        "revoke media-removal",
                        "revoke operator",
                        "revoke superseded",
                        "revoke no-flows",
                        "revoke decision-failed",
                        "error overload",
                        "late report",
                        "repeated Offer",
                        "repeated Answer",
                        "repeated Confirm",
                        "repeated Rollback",
                        "delayed Offer",
                        "delayed Answer",
                        "delayed Confirm");
    }
}
