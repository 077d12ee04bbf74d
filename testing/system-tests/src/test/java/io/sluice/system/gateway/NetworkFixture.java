package io.sluice.system.gateway;

import static io.sluice.testing.Polling.awaiting;
import static io.sluice.testing.Polling.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.gateway.lab.LabNetwork;
import io.sluice.testing.Checkout;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Kamailio, an adapter, Redis, a PDF and a gateway, with the UE in a network. Nobody but the adapter asks for bearers. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class NetworkFixture {

    final List<LabCall> calls = new CopyOnWriteArrayList<>();

    GatewayLab lab;
    LabPrograms programs;
    private LabCall.Core core;

    @BeforeAll
    void start(@TempDir Path data, @TempDir Path directory) throws IOException {
        Checkout.program("kamailio");
        // The short times stand for an outage of minutes.
        lab = GatewayLab.withNetwork(
                data,
                Stream.concat(Stream.of("--sluice.gateway.hold-time=12s", "--sluice.timers.pep-grace=8s"), settings())
                        .toArray(String[]::new));
        programs = new LabPrograms(lab, directory);
        programs.kamailio();
        core = new LabCall.Core(lab);
    }

    @AfterEach
    void endEveryCall() throws IOException {
        for (JsonNode page = liveSessions("");
                ;
                page = liveSessions("&after=" + page.path("next").asString())) {
            page.findValuesAsString("id")
                    .forEach(id -> lab.adapter(client -> client.post(id, "revoke", Map.of()))
                            .ok());
            if (!page.has("next")) {
                break;
            }
        }
        awaitNoBearer();
        for (LabCall call : calls) {
            call.close();
        }
        calls.clear();
    }

    @AfterAll
    void stop() throws Exception {
        for (AutoCloseable part : new AutoCloseable[] {core, programs, lab}) {
            if (part != null) {
                part.close();
            }
        }
    }

    /** More settings for the services. */
    Stream<String> settings() {
        return Stream.empty();
    }

    List<JsonNode> records(String query) {
        return lab.adapter(client -> client.get("/v1/records?limit=200&" + query))
                .ok()
                .path("records")
                .valueStream()
                .toList();
    }

    LabCall newCall() {
        LabCall call = new LabCall(lab);
        calls.add(call);
        return call;
    }

    LabCall answeredCall() throws IOException {
        LabCall call = newCall();
        assertThat(call.invite(call.g711(LabNetwork.UE)))
                .startsWith("SIP/2.0 200")
                .contains("P-Media-Authorization");
        return call;
    }

    /** The call needs the core's port for itself. */
    LabCall incomingCall(String mediaAddress) throws IOException {
        core.close();
        try {
            LabCall call = newCall();
            call.receiveCall(lab, mediaAddress);
            return call;
        } finally {
            core = new LabCall.Core(lab);
        }
    }

    void awaitMedia(List<LabCall> live) {
        awaiting()
                .pollInterval(Duration.ofMillis(200))
                .untilAsserted(() -> assertThat(live)
                        .filteredOn(call -> !call.hasMedia())
                        .map(call -> call.callId)
                        .isEmpty());
    }

    void awaitNoBearer() {
        eventually(() -> assertThat(lab.metrics()).contains("sluice_gateway_bearers 0.0"));
    }

    JsonNode network() {
        return lab.adapter(client -> client.get("/v1/networks")).ok().at("/networks/0");
    }

    JsonNode session(LabCall call, String route) {
        String id = lab.adapter(client -> client.get("/v1/sessions?callId=" + call.callId))
                .ok()
                .at("/sessions/0/id")
                .asString();
        return lab.adapter(client -> client.get("/v1/sessions/" + id + route)).ok();
    }

    void killGateway() {
        lab.gatewayProcess().close();
    }

    void startGateway() {
        lab.startGateway("ue0,ue1");
    }

    private JsonNode liveSessions(String query) {
        return lab.adapter(client -> client.get("/v1/sessions?limit=200" + query))
                .ok();
    }
}
