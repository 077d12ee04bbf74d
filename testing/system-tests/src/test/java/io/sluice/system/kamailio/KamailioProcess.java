package io.sluice.system.kamailio;

import static io.sluice.testing.Polling.awaiting;
import static org.assertj.core.api.Assertions.assertThat;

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
import java.util.List;

/** Kamailio on loopback, running the example configuration. */
final class KamailioProcess implements AutoCloseable {
    final int port = Ports.free();
    final int corePort = Ports.free();
    private final Path log;
    private final Process process;

    KamailioProcess(Path directory, URI sluice, String apiKey) throws IOException {
        for (String file : List.of("kamailio.cfg", "sluice.cfg")) {
            Files.copy(Checkout.file("examples/kamailio/" + file), directory.resolve(file));
        }
        Path configuration =
                Files.copy(Path.of("src/test/resources/kamailio/patient.cfg"), directory.resolve("patient.cfg"));
        log = directory.resolve("kamailio.log");
        ProcessBuilder builder = new ProcessBuilder(
                        Checkout.program("kamailio").toString(),
                        "-DD",
                        "-E",
                        "-f",
                        configuration.toString(),
                        "-Y",
                        directory.toString(),
                        "-A",
                        "LISTEN=udp:127.0.0.1:" + port,
                        "-A",
                        "CORE_PORT=" + corePort,
                        "-A",
                        "SLUICE_URL=\"" + sluice + "\"")
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment().clear(); // libcurl would follow http_proxy.
        builder.environment().put("SLUICE_API_KEY", apiKey);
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
