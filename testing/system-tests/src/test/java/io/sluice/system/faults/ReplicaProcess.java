package io.sluice.system.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.system.harness.ExtractedJar;
import io.sluice.testing.Ports;
import io.sluice.testing.ProcessSignal;
import io.sluice.testing.SluiceProcess;
import io.sluice.testing.TestHost;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** A Sluice process with a heap of 256 MB, which keeps its ports when it is started again. */
final class ReplicaProcess implements AutoCloseable {
    private final int rest = Ports.free();
    private final int go = Ports.free();
    private final int management = Ports.free();
    private final List<String> arguments = new ArrayList<>();
    private final TestHost host;
    private final Function<List<String>, ProcessBuilder> launcher;
    private SluiceProcess process;

    /** Starts {@code adapter}, {@code pdf} or {@code serve}, without waiting for it. */
    ReplicaProcess(String command, List<String> settings, String... more) {
        this(
                TestHost.LOOPBACK,
                ExtractedJar::command,
                command,
                Stream.concat(settings.stream(), Stream.of(more)).toList());
    }

    /** The launcher turns the arguments into a command line, and so chooses the build that runs. */
    ReplicaProcess(
            TestHost host, Function<List<String>, ProcessBuilder> launcher, String command, List<String> settings) {
        this.host = host;
        this.launcher = launcher;
        arguments.addAll(List.of(
                command,
                "--server.port=" + (command.equals("pdf") ? -1 : rest),
                "--sluice.go.port=" + go,
                "--management.server.port=" + management));
        arguments.addAll(settings);
        if (!host.equals(TestHost.LOOPBACK)) {
            arguments.addAll(List.of("--sluice.bind-address=" + host.address(), "--sluice.allow-unauthenticated=true"));
        }
        restart();
    }

    InetSocketAddress go() {
        return new InetSocketAddress(host.address(), go);
    }

    URI rest() {
        return URI.create("http://" + host.address() + ":" + rest);
    }

    ActuatorClient management() {
        return new ActuatorClient(host, management);
    }

    TestHost host() {
        return host;
    }

    double metric(String pattern) {
        try {
            return management().metric(pattern);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    ReplicaProcess ready() {
        process.ready();
        return this;
    }

    ProcessHandle handle() {
        return process.handle();
    }

    void signal(ProcessSignal signal) {
        signal.send(handle().pid());
    }

    /** SIGKILL, and fails if the process has logged a fault of its own. */
    void kill() {
        close();
        assertThat(process.output()).doesNotContain(" ERROR ", "OutOfMemoryError");
    }

    /** SIGTERM, and waits for the end. Fails if the process has logged a fault of its own. */
    void stop() {
        process.stop();
        kill();
    }

    void restart() {
        ProcessBuilder java = launcher.apply(arguments);
        process = SluiceProcess.start(java.command(host.command(java.command())));
    }

    @Override
    public void close() {
        process.close();
    }
}
