package io.sluice.system.procedures;

import static io.sluice.system.procedures.RestCall.NETWORK;
import static io.sluice.system.procedures.RestCall.NETWORK_VOICE;
import static io.sluice.system.procedures.RestCall.UE_VOICE;
import static io.sluice.testing.Polling.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.ggsn.Ggsn;
import io.sluice.ggsn.Packet;
import io.sluice.ggsn.PdpContext;
import io.sluice.go.Direction;
import io.sluice.session.Session;
import io.sluice.standalone.client.GateVerifier;
import io.sluice.standalone.client.SampleSdp;
import io.sluice.store.format.StoredSession;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The PDF against the emulator, each keeping its half of the standard. */
class EmulatedGgsnTest extends ProcedureFixture {
    private static final Packet UPLINK = Packet.udp("192.0.2.1", 49170, "198.51.100.9", 30000);

    private Ggsn emulator() {
        return Ggsn.builder()
                .pepId(pep + "-emulator")
                .pdf("pdf.localhost", sluice.services.go())
                .decisionTimeout(Duration.ofMinutes(1))
                .build();
    }

    @Test
    void packetsPassFromConfirmationToReleaseAndAcrossAReconnection() {
        RestCall call = call().exchange(UE_VOICE, NETWORK_VOICE);
        try (Ggsn emulator = emulator()) {
            PdpContext context = emulator.activate(List.of(call.binding())).join();
            assertThat(context.passes(Direction.UPLINK, UPLINK)).isFalse();

            call.post("confirm");
            eventually(
                    () -> assertThat(context.passes(Direction.UPLINK, UPLINK)).isTrue());
            emulator.reconnect("pdf.localhost").join();
            assertThat(context.passes(Direction.UPLINK, UPLINK)).isTrue();

            call.post("release");
            eventually(
                    () -> assertThat(context.passes(Direction.UPLINK, UPLINK)).isFalse());
        }
    }

    @Test
    void aThousandReoffersGrowNeitherRedisNorTheGgsnsTables() {
        RestCall call = call().exchange(UE_VOICE, NETWORK_VOICE).post("confirm");
        try (Ggsn emulator = emulator()) {
            PdpContext context = emulator.activate(List.of(call.binding())).join();
            List<Integer> rows = new ArrayList<>();
            List<Integer> bytes = new ArrayList<>();
            for (int offer = 0; offer < 1000; offer++) {
                // Two ports, each held and resumed: authorizations and gate decisions by turns.
                SampleSdp network = NETWORK.audio(30000 + 2 * (offer / 2 % 2), 41);
                call.exchange(UE_VOICE.with(offer % 2 == 0 ? "a=sendonly" : "a=sendrecv"), network);
                if (offer % 100 == 99) {
                    eventually(() -> assertThat(GateVerifier.agree(call.get().ok(), context))
                            .isTrue());
                    rows.add(context.rowCount());
                    Session stored = call.awaitReconciled().stored();
                    bytes.add(new StoredSession(0, stored.expires(), stored).encode().length);
                }
            }
            // An authorization of four gates has 18 rows with its ICID; a gate decision adds at most 2 and 4.
            assertThat(rows).allMatch(count -> count <= 24);
            assertThat(bytes).allMatch(length -> length < 1024);
        }
    }
}
