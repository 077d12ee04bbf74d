package io.sluice.system.kamailio;

import static io.sluice.testing.Polling.awaiting;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.system.harness.KamailioFiles;
import io.sluice.testing.Checkout;
import io.sluice.testing.Ports;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Kamailio on loopback, running the example configuration. */
final class KamailioProcess implements AutoCloseable {
    /** Makes Kamailio handle messages in the order in which they arrive. */
    static final String ONE_WORKER = "ONE_WORKER";

    final int port = Ports.free();
    final int corePort = Ports.free();
    private final Path log;
    private final ProcessBuilder builder;
    private Process process;

    KamailioProcess(Path directory, URI sluice, String apiKey, String... defines) throws IOException {
        this(directory, List.of(sluice), apiKey, defines);
    }

    /**
     * Starts it, and waits until it answers.
     *
     * @param defines each {@code NAME} or {@code NAME=VALUE}, as for {@code -A}
     */
    KamailioProcess(Path directory, List<URI> adapters, String apiKey, String... defines) throws IOException {
        Path configuration = KamailioFiles.copyTo(directory);
        log = directory.resolve("kamailio.log");
        List<String> command = new ArrayList<>(List.of(
                Checkout.program("kamailio").toString(),
                "-DD",
                "-E",
                "-f",
                configuration.toString(),
                "-Y",
                directory.toString()));
        String urls = adapters.stream().map(URI::toString).collect(Collectors.joining(", "));
        Stream.concat(
                        Stream.of(
                                "LISTEN=udp:127.0.0.1:" + port, "CORE_PORT=" + corePort, "SLUICE_URL=\"" + urls + "\""),
                        Stream.of(defines))
                .forEach(define -> command.addAll(List.of("-A", define)));
        builder = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()));
        builder.environment().clear(); // libcurl would follow http_proxy.
        builder.environment().put("SLUICE_API_KEY", apiKey);
        start();
    }

    /** Stops it and starts it on the same ports, with nothing in its memory. */
    void restart() throws IOException {
        close();
        start();
    }

    private void start() throws IOException {
        process = builder.start();
        try {
            awaiting().until(this::answers);
        } catch (RuntimeException | AssertionError e) {
            process.destroy();
            throw e;
        }
    }

    String log() throws IOException {
        return Files.readString(log);
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().join();
    }

    private boolean answers() throws IOException {
        assertThat(process.isAlive()).as(log()).isTrue();
        try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            socket.setSoTimeout(100);
            socket.send(SippProcess.lastHop("OPTIONS", "probe", socket.getLocalPort(), port));
            socket.receive(new DatagramPacket(new byte[2048], 2048));
            return true;
        } catch (SocketTimeoutException notYet) {
            return false;
        }
    }
}
