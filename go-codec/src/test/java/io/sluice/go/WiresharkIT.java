package io.sluice.go;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.handler.pcap.PcapWriteHandler;
import io.sluice.testing.Checkout;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** tshark, with the standard's own PIB, reads what the codec writes. */
class WiresharkIT {
    /** A PRID, whose class is group 1, and the EPD after it, whose attributes are indented further: group 3. */
    private static final Pattern ROW = Pattern.compile(
            "::(\\w+)Entry\\.\\d+\\)\\n +Encoded Provisioning.*\\n(?:.*\\n){3}( +)Contents:\\n((?:\\2 .*\\n)+)");

    private static String dissection;

    @BeforeAll
    static void dissectEveryKindOfMessage(@TempDir Path directory) throws IOException, InterruptedException {
        Checkout.program("tshark");
        Path capture = directory.resolve("go.pcap");
        InetAddress loopback = InetAddress.getLoopbackAddress();
        try (OutputStream out = Files.newOutputStream(capture)) {
            PcapWriteHandler pcap = PcapWriteHandler.builder()
                    .forceTcpChannel(
                            new InetSocketAddress(loopback, 3288), new InetSocketAddress(loopback, 40000), false)
                    .build(out);
            EmbeddedEndpoint endpoint = new EmbeddedEndpoint(pcap);
            SampleMessages.everyKind().forEach(endpoint::send);
            endpoint.channel
                    .pipeline()
                    .addFirst(Integrity.forPep("ggsn1", id -> List.of(new IntegrityKey(7, Octets.ofHex("01")))));
            endpoint.send(new GoMessage.Open(0, "ggsn1", null, false));
            endpoint.channel.finishAndReleaseAll();
        }
        Process tshark = new ProcessBuilder(Checkout.shared("dissect").toString(), capture.toString())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        dissection = new String(tshark.getInputStream().readAllBytes(), UTF_8);
        assertThat(tshark.waitFor()).isZero();
    }

    @Test
    void everyMessageIsReadAndNoneIsMalformed() {
        assertThat(dissection.lines().filter(line -> line.startsWith("Common Open Policy Service")))
                .hasSize(SampleMessages.everyKind().size() + 1);
        assertThat(dissection).doesNotContainIgnoringCase("malformed").doesNotContain("Expert Info");
    }

    @Test
    void everyAttributeOfAllTwentyClassesIsNamed() {
        Set<PibClass> seen = EnumSet.noneOf(PibClass.class);
        Matcher row = ROW.matcher(dissection);
        while (row.find()) {
            PibClass type = Stream.of(PibClass.values())
                    .filter(known -> known.pibName().equals(row.group(1)))
                    .findFirst()
                    .orElseThrow();
            assertThat(row.group(3).lines())
                    .hasSize(type.columns())
                    .allMatch(line -> line.contains("-PIB::" + type.pibName()));
            seen.add(type);
        }

        assertThat(seen).containsExactly(PibClass.values());
        assertThat(ROW.matcher(dissection).results()).hasSize((int)
                dissection.lines().filter(line -> line.contains("(EPD) (3)")).count());
    }

    @Test
    void valuesReadAsTheyWereMeant() {
        assertThat(dissection)
                .containsSubsequence(
                        "go3gppFlowIdFlowId: 65537",
                        "go3gppIcidValue: \"icid-1\"",
                        "go3gppAuthReqDirDecDirection: uplink",
                        "go3gppQosServiceClass: qosclassA",
                        "go3gppQosDataRate: 43600",
                        "go3gppGateStatus: close",
                        "frwkIpFilterDstL4PortMin: 30000",
                        "go3gppAuthReqDirDecDirection: downlink",
                        "go3gppQosDataRate: 51600",
                        "go3gppRprtGPRSChrgInfoGCID: 0000a1b2",
                        "go3gppGateStatus: open",
                        "frwkIpFilterAddrType: ipv6",
                        "Error: AvailMemLow",
                        "Error: attrValueInvalid",
                        "go3gppRprtUsageIndication: chngdFrom0kbs",
                        "go3gppAuthReqFailDecReason: noCorrespondingSession",
                        "IPv6 address: 2001:db8::5",
                        "Key ID: 7");
    }
}
