package io.sluice.system.kamailio;

import static io.sluice.go.Direction.DOWNLINK;
import static io.sluice.go.Direction.UPLINK;
import static io.sluice.testing.Polling.awaiting;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.go.Direction;
import io.sluice.standalone.client.GateVerifier;
import io.sluice.system.kamailio.SipCallScript.Served;
import java.io.IOException;
import org.junit.jupiter.api.AfterEach;
import tools.jackson.databind.JsonNode;

/** One {@link UdpCall} for each test, from Alice to Bob, seen from the party that is the proxy's UE. */
abstract class UdpCallFixture extends KamailioFixture {
    UdpCall call;
    /** The first INVITE as it arrived. */
    String invite;

    UdpUserAgent ue;
    UdpUserAgent far;
    EmulatedUe handset;
    AudioEndpoint ueAudio;
    AudioEndpoint farAudio;

    @AfterEach
    void closeSockets() {
        if (call != null) {
            call.close();
        }
    }

    void dial(Served served) throws IOException {
        dial(served, ALICE.sdp("sendrecv"));
    }

    void dial(Served served, String... content) throws IOException {
        call = new UdpCall(kamailio, served, content);
        ue = call.ue();
        far = call.other(ue);
        boolean called = served == Served.CALLEE;
        handset = called ? bob : alice;
        ueAudio = called ? BOB : ALICE;
        farAudio = called ? ALICE : BOB;
        invite = call.invite();
    }

    /** As far as a 183 with SDP, and a bearer with its gates closed. */
    void ring(Served served) throws IOException {
        dial(served);
        String progress = call.respond(invite, 183, BOB.sdp("sendrecv"));
        handset.activate(served == Served.CALLEE ? invite : progress);
    }

    void establish(Served served) throws IOException {
        ring(served);
        call.respond(invite, 200, BOB.sdp("sendrecv"));
        call.ack(invite);
        handset.awaitPassing(farAudio, UPLINK, DOWNLINK);
    }

    /** The UE's session, once the proxy has dealt with all that it was sent. */
    JsonNode session() throws IOException {
        ue.settle();
        String side = ue.equals(call.caller) ? "-originating" : "-terminating";
        String id = get("/v1/sessions?callId=" + call.callId)
                .path("sessions")
                .valueStream()
                .map(found -> found.path("id").asString())
                .filter(found -> found.endsWith(side))
                .findFirst()
                .orElseThrow();
        return get("/v1/sessions/" + id);
    }

    /** Checks the gates once the GGSN has all that Sluice knows, so that a change still on its way cannot be missed. */
    void assertPassing(AudioEndpoint peer, Direction... directions) throws IOException {
        JsonNode session = session();
        awaiting().until(() -> GateVerifier.agree(session, handset.bearer()));
        assertThat(handset.passing(peer)).containsExactlyInAnyOrder(directions);
    }
}
