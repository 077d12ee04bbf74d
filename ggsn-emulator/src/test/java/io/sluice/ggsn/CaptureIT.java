package io.sluice.ggsn;

import static io.sluice.ggsn.SampleCall.OPEN;
import static io.sluice.ggsn.SampleCall.PDF;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.go.GoMessage;
import io.sluice.testing.Checkout;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The emulator's packet capture, read back with tshark. */
class CaptureIT extends GgsnFixture {
    /** The op codes of RFC 2748 2.1. */
    private static final Map<String, String> COPS_OPERATIONS =
            Map.of("1", "REQ", "2", "DEC", "3", "RPT", "4", "DRQ", "6", "OPN", "7", "CAT", "8", "CC");

    @Test
    void theListenerSeesEveryMessageAndTsharkReadsTheSameFromTheCapture(@TempDir Path directory) throws Exception {
        Path tshark = Checkout.program("tshark");
        Path file = directory.resolve("go.pcap");
        List<String> seen = new CopyOnWriteArrayList<>();
        builder.capture(file).listener(new GoListener() {
            @Override
            public void sent(String name, GoMessage message) {
                seen.add("sent " + message.getClass().getSimpleName());
            }

            @Override
            public void received(String name, GoMessage message) {
                seen.add("received " + message.getClass().getSimpleName());
            }
        });
        connect();
        activeContext(OPEN).deactivate().join();
        ggsn.reconnect(PDF);
        pdf.nextConnection().open();
        ggsn.close();

        Process process = new ProcessBuilder(
                        tshark.toString(),
                        "-n",
                        "-r",
                        file.toString(),
                        "-Y",
                        "cops && !_ws.malformed",
                        "-T",
                        "fields",
                        "-e",
                        "cops.op_code")
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        String opCodes = new String(process.getInputStream().readAllBytes(), UTF_8).strip();

        assertThat(Stream.of(opCodes.split("[\\s,]+", -1)).map(COPS_OPERATIONS::get))
                .containsExactly(
                        "OPN", "CAT", "REQ", "DEC", "RPT", "REQ", "DEC", "RPT", "DRQ", "CC", "OPN", "CAT", "REQ", "DEC",
                        "RPT", "CC");
        assertThat(seen)
                .containsExactly(
                        "sent Open",
                        "received Accept",
                        "sent CapabilityRequest",
                        "received DecisionMessage",
                        "sent Report",
                        "sent AuthorizationRequest",
                        "received DecisionMessage",
                        "sent Report",
                        "sent Delete",
                        "sent Close",
                        "sent Open",
                        "received Accept",
                        "sent CapabilityRequest",
                        "received DecisionMessage",
                        "sent Report",
                        "sent Close");
    }
}
