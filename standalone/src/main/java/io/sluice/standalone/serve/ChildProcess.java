package io.sluice.standalone.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sluice.service.launch.StartupException;
import java.io.BufferedReader;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/** A program that ends when this process does, even if this process is killed. */
public final class ChildProcess implements AutoCloseable {
    /** A shell script that runs its arguments until its standard input closes, and then sends them SIGTERM. */
    private static final String SUPERVISOR = """
            trap '' INT HUP
            exec 3<&0
            "$@" &
            child=$!
            trap '' TERM
            (cat <&3; kill "$child") >/dev/null 2>&1 &
            wait "$child"
            """;

    /**
     * Runs the supervisor in a process session of its own, where {@code setsid} exists. Ctrl-C then does not stop the
     * child before Sluice has finished, and the supervisor outlives a kill of Sluice's process group, and stops the child.
     */
    private static final String IN_OWN_SESSION = "exec $(command -v setsid) sh -c \"$0\" sluice-supervisor \"$@\"";

    private static final Duration EXIT_TIMEOUT = Duration.ofSeconds(30);

    private final String name;
    private final Process supervisor;

    /** Starts the builder's command, in its directory and environment. The name is for messages. */
    public ChildProcess(String name, ProcessBuilder builder) throws IOException {
        this.name = name;
        List<String> command = new ArrayList<>(List.of("sh", "-c", IN_OWN_SESSION, SUPERVISOR));
        command.addAll(builder.command());
        supervisor = builder.command(command).redirectErrorStream(true).start();
    }

    /** Waits until the program prints the text. From then on its output goes to the log. */
    public void awaitOutput(String text) throws IOException {
        BufferedReader output = supervisor.inputReader(UTF_8);
        String last = "it wrote nothing";
        for (String line = output.readLine(); line != null; line = output.readLine()) {
            if (line.contains(text)) {
                Thread drain = new Thread(
                        () -> output.lines().forEach(LoggerFactory.getLogger(ChildProcess.class)::debug),
                        "sluice-child-log");
                drain.setDaemon(true);
                drain.start();
                return;
            }
            last = line;
        }
        close();
        throw new StartupException(name + " did not start: " + last);
    }

    /** The program and those that it has started. */
    public Stream<ProcessHandle> processes() {
        return supervisor.descendants();
    }

    /** The processor time that the program has used so far. */
    public Duration processorTime() {
        return processes()
                .flatMap(child -> child.info().totalCpuDuration().stream())
                .reduce(Duration.ZERO, Duration::plus);
    }

    @Override
    public void close() throws IOException {
        supervisor.getOutputStream().close();
        supervisor
                .onExit()
                .completeOnTimeout(supervisor, EXIT_TIMEOUT.toSeconds(), TimeUnit.SECONDS)
                .join();
    }
}
