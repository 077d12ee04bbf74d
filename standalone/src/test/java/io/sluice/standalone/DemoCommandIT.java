package io.sluice.standalone;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.testing.Checkout;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code sluice demo} in this process, with services and an embedded Redis of its own. */
class DemoCommandIT {
    @Test
    void aCallFromFilesGetsClassAAt43600EachWay() {
        expectClassAAt43600(VoiceSdp.OFFER, VoiceSdp.ANSWER);
    }

    @Test
    void aHandsetsCallGetsClassAAt43600EachWay() {
        expectClassAAt43600(handset("offer"), handset("answer"));
    }

    /** The offer or the answer of a call between two real VoLTE handsets. */
    private static String handset(String kind) {
        return Checkout.shared("sdp/volte-samsung-to-qualcomm." + kind + ".sdp").toString();
    }

    private static void expectClassAAt43600(String offer, String answer) {
        CommandResult demo = CommandResult.run("demo", "--offer", offer, "--answer", answer);

        assertThat(demo.exitCode()).as(demo.err()).isZero();
        assertThat(demo.out())
                .containsSubsequence(
                        "uplink: class A, 43600 bit/s",
                        "downlink: class A, 43600 bit/s",
                        "DROPPED",
                        "DEC open 4 gates",
                        "PASSED",
                        "DEC revoke");
    }

    @Test
    void tsharkNamesEveryAttributeInTheCaptureOfAHandsetsCall(@TempDir Path directory) throws Exception {
        Checkout.program("tshark");
        Path capture = directory.resolve("go.pcap");

        CommandResult demo = CommandResult.run(
                "demo", "--offer", handset("offer"), "--answer", handset("answer"), "--pcap", capture.toString());
        Process tshark = new ProcessBuilder(Checkout.shared("dissect").toString(), capture.toString())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        String dissection = new String(tshark.getInputStream().readAllBytes(), UTF_8);

        assertThat(demo.exitCode()).as(demo.err()).isZero();
        assertThat(tshark.waitFor()).isZero();
        assertThat(dissection).doesNotContainIgnoringCase("malformed").doesNotContain("Expert Info");
        assertThat(dissection)
                .as("an attribute without a name is shown by its type")
                .doesNotContainPattern("(?m)^ +EPD [\\w ]+ Data");
        assertThat(dissection)
                .containsSubsequence(
                        "go3gppAuthReqDirDecDirection: uplink",
                        "go3gppQosServiceClass: qosclassA",
                        "go3gppQosDataRate: 43600",
                        "frwkIpFilterDstL4PortMin: 50014",
                        "go3gppAuthReqDirDecDirection: downlink",
                        "go3gppQosServiceClass: qosclassA",
                        "go3gppQosDataRate: 43600",
                        "frwkIpFilterDstL4PortMin: 30328");
        assertThat(dissection.lines().filter(line -> line.contains("go3gppGateStatus: open")))
                .hasSize(4);
    }

    @Test
    void callsAtAFixedRateAreCounted() {
        CommandResult demo = CommandResult.run("demo", "--rate=0.5", "--seconds=3");

        assertThat(demo.exitCode()).as(demo.err()).isZero();
        assertThat(demo.out()).contains("In all: 2 calls, 0 failed");
    }

    @Test
    void aCallWhoseBearerIsRefusedCountsAsFailed() {
        CommandResult demo = CommandResult.run("demo", "--rate=0.5", "--seconds=1", "--sluice.limits.request-flows=1");

        assertThat(demo.exitCode()).isOne();
        assertThat(demo.out()).contains("failed. The bearer was refused", "In all: 1 calls, 1 failed");
    }
}
