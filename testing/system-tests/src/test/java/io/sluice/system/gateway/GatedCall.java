package io.sluice.system.gateway;

import static io.sluice.gateway.lab.LabNetwork.CORE;
import static io.sluice.gateway.lab.LabNetwork.UE;
import static io.sluice.testing.Polling.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.gateway.lab.RtpEndpoint;
import io.sluice.standalone.client.PcscfClient;
import io.sluice.standalone.client.SampleSdp;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import tools.jackson.databind.JsonNode;

/** A call in which the test is the P-CSCF, and has an RTP socket at the UE and at the far end. */
final class GatedCall implements AutoCloseable {
    private static final AtomicInteger NEXT_PORT = new AtomicInteger(20_000);

    final int port = NEXT_PORT.addAndGet(10);
    final String id = "call-" + port;
    final RtpEndpoint ue;
    final RtpEndpoint farEnd;

    private final GatewayLab lab;

    GatedCall(GatewayLab lab) {
        this.lab = lab;
        ue = new RtpEndpoint(lab.network.ue, UE, port);
        farEnd = new RtpEndpoint(lab.network.core, CORE, port);
    }

    SampleSdp g711(String address) {
        return SampleSdp.at(address).with("m=audio " + port + " RTP/AVP 0", "b=AS:64");
    }

    /** Offers, answers, and gets the bearer. */
    GatedCall ring() {
        askGateway(negotiate(g711(UE), g711(CORE))).ok();
        return this;
    }

    GatedCall answer() {
        post("confirm");
        lab.awaitGate(id, "uplink", "open");
        return this;
    }

    /** Returns the session. */
    JsonNode negotiate(SampleSdp offer, SampleSdp answer) {
        lab.adapter(client -> client.post(id, "offer?from=ue", "application/sdp", offer.bytes()))
                .ok();
        return lab.adapter(client -> client.post(id, "answer?from=network", "application/sdp", answer.bytes()))
                .ok();
    }

    PcscfClient.Reply askGateway(JsonNode session) {
        return lab.gateway(client -> client.update(session, UE));
    }

    void post(String route) {
        lab.adapter(client -> client.post(id, route, Map.of())).ok();
    }

    void assertNothingLost() {
        eventually(
                () -> assertThat(List.of(farEnd.received(), ue.received())).containsExactly(ue.sent(), farEnd.sent()));
    }

    @Override
    public void close() {
        ue.close();
        farEnd.close();
    }
}
