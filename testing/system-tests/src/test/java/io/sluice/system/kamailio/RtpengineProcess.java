package io.sluice.system.kamailio;

import static io.sluice.testing.Polling.awaiting;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.testing.Checkout;
import io.sluice.testing.Ports;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;

/** rtpengine in user space, on loopback, with none of the settings that its package installs. */
final class RtpengineProcess implements AutoCloseable {
    /** Where it takes media. No other party has this address. */
    static final String ADDRESS = "127.0.0.5";

    /** It forgets a call that has had no media for this long. */
    private static final int TIMEOUT_SECONDS = 6;

    private final int controlPort = Ports.free();
    private final Path log;
    private final Process process;

    RtpengineProcess(Path directory) throws IOException {
        log = directory.resolve("rtpengine.log");
        process = new ProcessBuilder(
                        Checkout.program("rtpengine").toString(),
                        "--config-file=none",
                        "--foreground",
                        "--log-stderr",
                        "--table=-1",
                        "--num-threads=2",
                        "--delete-delay=0",
                        "--timeout=" + TIMEOUT_SECONDS,
                        "--interface=" + ADDRESS,
                        "--listen-ng=127.0.0.1:" + controlPort)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            awaiting().until(() -> command("ping").contains("pong"));
        } catch (RuntimeException | AssertionError e) {
            process.destroy();
            throw e;
        }
    }

    /** The definition that makes the example use it. */
    String define() {
        return "SLUICE_RTPENGINE=\"udp:127.0.0.1:" + controlPort + "\"";
    }

    /** The reply, in bencode, to a command with no arguments; empty if none comes soon. */
    String command(String name) throws IOException {
        assertThat(process.isAlive()).as(Files.readString(log)).isTrue();
        byte[] request = (UUID.randomUUID() + " d7:command" + name.length() + ":" + name + "e").getBytes(UTF_8);
        try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            socket.setSoTimeout(200);
            socket.send(new DatagramPacket(request, request.length, InetAddress.getLoopbackAddress(), controlPort));
            DatagramPacket reply = new DatagramPacket(new byte[8192], 8192);
            socket.receive(reply);
            return new String(reply.getData(), 0, reply.getLength(), UTF_8);
        } catch (SocketTimeoutException notYet) {
            return "";
        }
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
