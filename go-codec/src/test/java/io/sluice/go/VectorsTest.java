package io.sluice.go;

import static io.sluice.go.SampleMessages.CHARGING;
import static io.sluice.go.SampleMessages.FAR_END;
import static io.sluice.go.SampleMessages.HANDLE;
import static io.sluice.go.SampleMessages.REQUEST;
import static io.sluice.go.SampleMessages.decisionIn;
import static io.sluice.go.SampleMessages.solicited;
import static io.sluice.go.SampleMessages.udpTo;
import static io.sluice.go.SampleMessages.unsolicited;
import static io.sluice.go.SampleMessages.voice;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.testing.Checkout;
import io.sluice.testing.CopsHex;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Messages made by another encoder, from the RFCs and the PIB. */
class VectorsTest {
    private static final GateChange OPEN_UPLINK_RTP =
            new GateChange(Direction.UPLINK, new Gate(udpTo(FAR_END, 30000), true), 101);

    private static final Map<String, GoMessage> MEANINGS = Map.ofEntries(
            Map.entry("open", new GoMessage.Open(0x8009, "ggsn1", null, false)),
            Map.entry("open-signed", new GoMessage.Open(0, "ggsn1", null, false)),
            Map.entry("accept", new GoMessage.Accept(0x8009, 30, false)),
            Map.entry(
                    "capabilities",
                    new GoMessage.CapabilityRequest(Handle.of(1), new Capabilities(0, 0, 0, "test GGSN", 65535))),
            Map.entry("provision", new GoMessage.DecisionMessage(Handle.of(1), true, new Decision.Provision(true, 16))),
            Map.entry("request", REQUEST),
            Map.entry("authorize", solicited(new Decision.Authorize(List.of("icid-1"), voice()))),
            Map.entry("report-charging", new GoMessage.Report(HANDLE, true, CHARGING, null)),
            Map.entry("gate", unsolicited(new Decision.ChangeGates(List.of(OPEN_UPLINK_RTP)))),
            Map.entry("report-to-zero", new GoMessage.UsageReport(HANDLE, Usage.TO_ZERO)),
            Map.entry("refuse", solicited(new Decision.Refuse(Refusal.INVALID_BUNDLING))),
            Map.entry("revoke", unsolicited(new Decision.Revoke())),
            Map.entry("delete", new GoMessage.Delete(HANDLE, DeleteReason.TEAR)),
            Map.entry("keep-alive", new GoMessage.KeepAlive()));

    private final Map<String, byte[]> vectors = new HashMap<>();

    @BeforeEach
    void readVectors() throws IOException {
        for (String line : Files.readAllLines(Checkout.shared("vectors/go-messages.txt"))) {
            if (!line.startsWith("#")) {
                String[] fields = line.split("\t", -1);
                vectors.put(fields[0], CopsHex.bytes(fields[2]));
            }
        }
    }

    @Test
    void everyVectorDecodesToItsStatedMeaning() {
        assertThat(vectors.keySet()).isEqualTo(MEANINGS.keySet());
        vectors.forEach((name, bytes) -> assertThat(GoCodec.decode(bytes))
                .as(name)
                .usingRecursiveComparison()
                .withEqualsForType(InetAddress::equals, InetAddress.class)
                .withEqualsForType((one, other) -> true, Rows.class) // Row numbers are the sender's choice.
                .isEqualTo(MEANINGS.get(name)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "open",
                "accept",
                "capabilities",
                "provision",
                "request",
                "authorize",
                "report-charging",
                "report-to-zero",
                "refuse",
                "revoke",
                "delete",
                "keep-alive"
            })
    void messagesAreEncodedByteForByte(String name) {
        assertThat(CopsHex.of(GoCodec.encode(MEANINGS.get(name)))).isEqualTo(CopsHex.of(vectors.get(name)));
    }

    @Test
    void aSignedOpenIsEncodedByteForByteAndVerified() {
        Keys keys = pepId -> List.of(new IntegrityKey(1, "secret".getBytes(US_ASCII)));
        GoMessage open = MEANINGS.get("open-signed");

        assertThat(new EmbeddedEndpoint(Integrity.forPep("ggsn1", keys, 10)).send(open))
                .isEqualTo(vectors.get("open-signed"));
        assertThat(new EmbeddedEndpoint(Integrity.forPdp(keys)).receive(vectors.get("open-signed")))
                .containsExactly(open);
    }

    @Test
    void aGgsnFollowsTheDecisionsOfAnotherPdf() {
        Decision authorize = decisionIn(vectors.get("authorize"));
        Decision gate = decisionIn(vectors.get("gate"));

        assertThat(Installed.NOTHING.after(authorize).after(gate).authorization())
                .isEqualTo(voice(30000));
        assertThat(RowTable.EMPTY.after(authorize).size()).isEqualTo(18);
        assertThat(RowTable.EMPTY.after(authorize).after(gate).size()).isEqualTo(20);
    }
}
