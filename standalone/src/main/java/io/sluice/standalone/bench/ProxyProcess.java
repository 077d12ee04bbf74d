package io.sluice.standalone.bench;

import io.sluice.gateway.kernel.Iproute2;
import io.sluice.gateway.lab.LabNetwork;
import io.sluice.standalone.serve.ChildProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;

/** The shipped {@code kamailio.cfg} on the router of a {@link LabNetwork}. */
final class ProxyProcess implements AutoCloseable {
    static final String ADDRESS = "10.45.0.1:5060";

    /** In place of {@code sluice.cfg}, it leaves a proxy that only relays. */
    private static final String NO_SLUICE = """
            #!define SLUICE_CALLER 28
            #!define SLUICE_CALLEE 29
            route[SLUICE] { return; }
            route[SLUICE_FAILED] { return; }
            route[SLUICE_SCREEN] { return 1; }
            """;

    private final ChildProcess process;

    ProxyProcess(LabNetwork network, Path files, String adapter) {
        ProcessBuilder command = new ProcessBuilder(
                Iproute2.locate("kamailio"),
                "-DD",
                "-E",
                "-m",
                "1024",
                "-Y",
                System.getProperty("java.io.tmpdir"),
                "-f",
                files.resolve("kamailio.cfg").toAbsolutePath().toString(),
                "-A",
                "LISTEN=udp:" + ADDRESS + " udp:" + LabNetwork.ROUTER + ":5060",
                "-A",
                "UE_NETWORK=\"" + LabNetwork.UE + "/32\"",
                "-A",
                "CORE_ADDRESS=\"" + LabNetwork.CORE + "\"",
                "-A",
                "SLUICE_URL=\"" + adapter + "\"");
        command.environment()
                .keySet()
                .removeIf(name -> name.toLowerCase(Locale.ROOT).endsWith("_proxy"));
        process = network.router.call(() -> {
            ChildProcess started = new ChildProcess("Kamailio", command);
            started.awaitOutput("Aliases");
            return started;
        });
    }

    /** Writes the files of the same proxy without Sluice, and returns their directory. */
    static Path plainRelay(Path files, Path directory) throws IOException {
        Files.copy(files.resolve("kamailio.cfg"), directory.resolve("kamailio.cfg"));
        Files.writeString(directory.resolve("sluice.cfg"), NO_SLUICE);
        return directory;
    }

    Duration processorTime() {
        return process.processorTime();
    }

    /** The most shared memory that it has used, since a page that was once touched stays. */
    double sharedMemoryMegabytes() throws IOException {
        long kilobytes = 0;
        for (ProcessHandle each : process.processes().toList()) {
            kilobytes += Files.readAllLines(Path.of("/proc", Long.toString(each.pid()), "smaps_rollup")).stream()
                    .filter(line -> line.startsWith("Pss_Shmem:"))
                    .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
                    .sum();
        }
        return kilobytes / 1024.0;
    }

    @Override
    public void close() throws IOException {
        process.close();
    }
}
