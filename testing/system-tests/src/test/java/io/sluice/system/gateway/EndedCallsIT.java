package io.sluice.system.gateway;

import static io.sluice.testing.Polling.awaiting;
import static io.sluice.testing.Polling.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.gateway.lab.LabNetwork;
import io.sluice.gateway.lab.RtpEndpoint;
import io.sluice.testing.SluiceProcess;
import java.io.IOException;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Dead calls, and the records of calls, with real packets. */
class EndedCallsIT extends NetworkFixture {

    @Override
    Stream<String> settings() {
        return Stream.of("--sluice.gateway.silence=2s", "--sluice.networks.lab.end-after-loss=3s");
    }

    @Test
    void aKilledSoftphonesCallEndsAndFreesItsBookingWhileASilentHoldGoesOn() throws IOException {
        LabCall held = newCall();
        held.invite(held.g711(LabNetwork.UE).with("a=inactive"));
        Softphone alice = Softphone.playingATone(programs, lab.neighbor, "alice", GatewayLab.NEIGHBOR);
        alice.command("/dial sip:bob@example.net");
        alice.awaitOutput("Call established");
        eventually(() -> assertThat(network().at("/booked/calls").asInt()).isEqualTo(2));
        // Longer than silence and the time to end it together.
        awaiting()
                .during(Duration.ofSeconds(7))
                .until(() -> records("ue=" + GatewayLab.NEIGHBOR).isEmpty());

        alice.kill();

        JsonNode record = awaiting()
                .until(() -> records("ue=" + GatewayLab.NEIGHBOR), found -> !found.isEmpty())
                .get(0);
        assertThat(record.path("cause").asString()).isEqualTo("bearer-loss");
        assertThat(record.path("finding").asString()).startsWith("The UE sends nothing");
        assertThat(record.at("/uplink/packets").asInt()).isGreaterThan(200);
        assertThat(network().at("/booked/calls").asInt()).isOne();
        assertThat(session(held, "").path("state").asString()).isEqualTo("confirmed");
        assertThat(session(held, "/events").findValuesAsString("type")).containsExactly("bearer-authorized");
    }

    @Test
    void aBearerThatSendsAgainRecoversAndAGatewayThatIsAwayEndsNoCall() throws IOException {
        LabCall call = answeredCall();
        eventually(() ->
                assertThat(session(call, "/events").findValuesAsString("type")).contains("bearer-lost"));

        killGateway();
        awaiting()
                .during(Duration.ofSeconds(4))
                .until(() -> call.hasMedia() && records("callId=" + call.callId).isEmpty());
        startGateway();

        eventually(() -> assertThat(
                        call.hasMedia()
                                ? session(call, "").at("/bearers/0/state").asString("")
                                : "mute")
                .isEqualTo("active"));
        assertThat(session(call, "").path("state").asString()).isEqualTo("confirmed");
    }

    @Test
    void aRecordsCountsAreThePacketsSentAcrossAKillOfTheGateway() throws IOException {
        LabCall call = answeredCall();
        eventually(() -> assertThat(session(call, "").at("/bearers/0/inForce").asBoolean(false))
                .isTrue());
        RtpEndpoint.talk(call.ue, call.farEnd, 20);
        killGateway();
        RtpEndpoint.talk(call.ue, call.farEnd, 20);
        SluiceProcess gateway = lab.launchGatewayAlone();
        while (!gateway.output().contains("Sluice is ready") && gateway.handle().isAlive()) {
            RtpEndpoint.talk(call.ue, call.farEnd, 10);
        }
        lab.awaitGateway();
        call.ue.send(call.farEnd.address);

        call.bye();

        JsonNode record = awaiting()
                .until(() -> records("callId=" + call.callId), found -> !found.isEmpty())
                .get(0);
        String counts = "{\"packets\":%d,\"bytes\":%d,\"gated\":0,\"policed\":0}";
        assertThat(record.path("uplink")).hasToString(counts.formatted(call.ue.sent(), 200 * call.ue.sent()));
        assertThat(record.path("downlink")).hasToString(counts.formatted(call.farEnd.sent(), 200 * call.farEnd.sent()));
        assertThat(record.toString())
                .contains(
                        "\"caller\":\"sip:alice@example.net\"",
                        "\"callee\":\"sip:bob@example.net\"",
                        "\"cause\":\"release\"");
    }
}
