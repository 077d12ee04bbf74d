package io.sluice.system.kamailio;

import static io.sluice.testing.Polling.awaiting;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.testing.Checkout;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A SIPp process and its scenario. It sends only on a cue from the test, and logs each step that it has passed. */
final class SippProcess implements AutoCloseable {
    private static final String STEP_END = "\nend of step\n";

    final int port;
    private final StringBuilder scenario = new StringBuilder();
    private final Path directory;
    private final String callId;
    private @Nullable Process process;
    private int steps;

    SippProcess(Path directory, int port, String callId) throws IOException {
        this.directory = Files.createTempDirectory(directory, "sipp");
        this.port = port;
        this.callId = callId;
        // Speaking first makes SIPp a client, which sends everything to the proxy and from its own port.
        write(lastHop("OPTIONS", "[call_id]", port));
        expect("response=\"483\"");
    }

    /** A datagram with a request that no proxy will forward. */
    static DatagramPacket lastHop(String method, String callId, int fromPort, int toPort) {
        byte[] bytes =
                (lastHop(method, callId, fromPort) + "\n").replace("\n", "\r\n").getBytes(UTF_8);
        return new DatagramPacket(bytes, bytes.length, InetAddress.getLoopbackAddress(), toPort);
    }

    private static String lastHop(String method, String callId, int fromPort) {
        return """
                %1$s sip:127.0.0.1 SIP/2.0
                Via: SIP/2.0/UDP 127.0.0.1:%3$d;branch=z9hG4bK%4$s
                Max-Forwards: 0
                From: <sip:test@127.0.0.1>;tag=test
                To: <sip:127.0.0.1>
                Call-ID: %2$s
                CSeq: 1 %1$s
                Content-Length: 0
                """.formatted(method, callId, fromPort, UUID.randomUUID());
    }

    /** Adds a step that receives a message and keeps parts of it in variables. Returns the step's number. */
    int expect(String what, Capture... captures) {
        scenario.append("<recv ").append(what).append("><action>\n");
        scenario.append(new Capture("message", ".*").xml());
        for (Capture capture : captures) {
            scenario.append(capture.xml());
        }
        scenario.append("<log message=\"[$message]\"/><log message=\"end of step\"/></action></recv>\n");
        for (Capture capture : captures) {
            scenario.append("<Reference variables=\"")
                    .append(capture.variable())
                    .append("\"/>\n");
        }
        return steps++;
    }

    /** Adds a step that sends a message at once. Returns the step's number. */
    int send(String message) {
        write(message);
        scenario.append("<nop><action><log message=\"sent\"/><log message=\"end of step\"/></action></nop>\n");
        return steps++;
    }

    /**
     * Adds a step that sends a message once {@link #cue} is called. The step logs nothing, because SIPp could miss a
     * quick reply while it logs.
     */
    void sendOnCue(String message) {
        scenario.append("<recv request=\"CUE\"/>\n");
        write(message);
    }

    void start(int proxyPort) throws IOException {
        Files.writeString(
                directory.resolve("scenario.xml"),
                "<?xml version=\"1.0\"?>\n<scenario>\n" + scenario + "</scenario>\n");
        String options = "-sf scenario.xml -m 1 -r 1000 -nr -nostdin -default_behaviors none -timeout 300"
                + " -i 127.0.0.1 -bind_local -ci 127.0.0.1 -mi 127.0.0.1 -p " + port + " -cid_str "
                + callId.replace("%", "%%")
                + " -trace_logs -log_file steps.log -trace_err -error_file errors.log 127.0.0.1:" + proxyPort;
        List<String> command = new ArrayList<>(List.of(Checkout.program("sipp").toString()));
        command.addAll(List.of(options.split(" ", -1)));
        process = new ProcessBuilder(command)
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .redirectOutput(directory.resolve("screen.log").toFile())
                .start();
        awaitStep(0);
    }

    void cue() throws IOException {
        try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            socket.send(lastHop("CUE", callId, socket.getLocalPort(), port));
        }
    }

    /** Waits until the step is over, and returns what it received. */
    String awaitStep(int step) throws IOException {
        awaiting().until(() -> hasPassed(step));
        return read("steps.log").split(STEP_END, -1)[step];
    }

    String errors() throws IOException {
        return read("errors.log");
    }

    @Override
    public void close() {
        if (process != null) {
            process.destroyForcibly().onExit().join();
        }
    }

    private boolean hasPassed(int step) throws IOException {
        boolean running = process != null && process.isAlive();
        boolean passed = read("steps.log").split(STEP_END, -1).length > step + 1;
        assertThat(passed || running)
                .as("SIPp ended early: %s", read("screen.log"))
                .isTrue();
        return passed;
    }

    private void write(String message) {
        scenario.append("<send><![CDATA[\n").append(message).append("\n]]></send>\n");
    }

    private String read(String name) throws IOException {
        Path file = directory.resolve(name);
        return Files.exists(file) ? Files.readString(file) : "";
    }

    /** A SIPp variable, and the POSIX expression that fills it from a message. */
    record Capture(String variable, String expression) {
        String xml() {
            return "<ereg search_in=\"msg\" regexp=\"" + expression + "\" assign_to=\"" + variable + "\"/>\n";
        }
    }
}
