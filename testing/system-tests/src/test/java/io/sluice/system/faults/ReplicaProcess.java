package io.sluice.system.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.testing.Ports;
import io.sluice.testing.SluiceProcess;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;

/** A Sluice process with a heap of 256 MB, which keeps its ports when it is started again. */
final class ReplicaProcess implements AutoCloseable {
    private final int rest = Ports.free();
    private final int go = Ports.free();
    private final int management = Ports.free();
    private final List<String> arguments = new ArrayList<>();
    private SluiceProcess process;

    /** Starts {@code adapter}, {@code pdf} or {@code serve}, without waiting for it. */
    ReplicaProcess(String command, List<String> settings, String... more) {
        arguments.addAll(List.of(
                command,
                "--server.port=" + (command.equals("pdf") ? -1 : rest),
                "--sluice.go.port=" + go,
                "--management.server.port=" + management));
        arguments.addAll(settings);
        arguments.addAll(List.of(more));
        restart();
    }

    InetSocketAddress go() {
        return new InetSocketAddress(InetAddress.getLoopbackAddress(), go);
    }

    URI rest() {
        return URI.create("http://127.0.0.1:" + rest);
    }

    ActuatorClient management() {
        return new ActuatorClient(management);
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

    void restart() {
        process = SluiceProcess.start(arguments);
    }

    @Override
    public void close() {
        process.close();
    }
}
