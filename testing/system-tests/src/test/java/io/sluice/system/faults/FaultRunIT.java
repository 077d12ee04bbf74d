package io.sluice.system.faults;

import static io.sluice.testing.Polling.awaiting;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.testing.Checkout;
import io.sluice.testing.RedisBinary;
import io.sluice.testing.SluiceProcess;
import io.sluice.testing.TestNetwork;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.opentest4j.TestAbortedException;

/** Starts a {@link FaultRun} in a network namespace. {@code -Dsluice.faults.rounds=N} goes through its faults N times. */
class FaultRunIT {
    private static final int ROUNDS = Integer.getInteger("sluice.faults.rounds", 1);

    @Test
    void noCallIsLostUnderSentinel() throws Exception {
        run(FaultRun.Mode.SENTINEL, RedisBinary.INSTALLED);
    }

    @Test
    void noCallIsLostInACluster() throws Exception {
        run(FaultRun.Mode.CLUSTER, RedisBinary.EMBEDDED);
    }

    private static void run(FaultRun.Mode mode, RedisBinary binary) throws Exception {
        binary.path();
        Checkout.program("redis-cli");
        List<String> command;
        try {
            command = TestNetwork.isolated(List.of(
                    Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                    "-XX:+UseSerialGC",
                    "-XX:TieredStopAtLevel=1",
                    "-Xmx1g",
                    "-cp",
                    System.getProperty("java.class.path"),
                    FaultRun.class.getName(),
                    mode.name(),
                    binary.name(),
                    Integer.toString(ROUNDS)));
        } catch (TestAbortedException noNamespaces) {
            FaultRun.run(mode, binary, ROUNDS, null); // All but the partitions can still be tested.
            throw noNamespaces;
        }
        try (SluiceProcess run = SluiceProcess.start(new ProcessBuilder(command))) {
            try {
                awaiting()
                        .pollInterval(Duration.ofMillis(250))
                        .atMost(Duration.ofMinutes(10L * ROUNDS))
                        .until(() -> !run.handle().isAlive());
            } finally {
                run.handle().descendants().forEach(ProcessHandle::destroyForcibly);
                System.out.print(run.output());
            }
            assertThat(run.exitCode()).withFailMessage(run::output).isZero();
        }
    }
}
