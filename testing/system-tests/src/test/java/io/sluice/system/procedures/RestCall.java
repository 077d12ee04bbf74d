package io.sluice.system.procedures;

import static io.sluice.testing.Polling.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.go.Binding;
import io.sluice.go.FlowId;
import io.sluice.go.Refusal;
import io.sluice.session.Session;
import io.sluice.session.SessionKey;
import io.sluice.standalone.client.PcscfClient;
import io.sluice.standalone.client.SampleSdp;
import io.sluice.store.redis.SessionStore;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import tools.jackson.databind.JsonNode;

/** The P-CSCF's side of one call, over REST. */
final class RestCall {
    static final SampleSdp UE = SampleSdp.at("192.0.2.1");
    static final SampleSdp NETWORK = SampleSdp.at("198.51.100.9");
    static final SampleSdp UE_VOICE = UE.audio(49170, 49);
    static final SampleSdp NETWORK_VOICE = NETWORK.audio(30000, 41);

    final String id = UUID.randomUUID().toString();
    private final SluiceUnderTest sluice;
    private JsonNode session;

    RestCall(SluiceUnderTest sluice) {
        this.sluice = sluice;
    }

    /** The UE offers and the network answers. */
    RestCall exchange(SampleSdp ue, SampleSdp network) {
        return offer("ue", ue).answer("network", network);
    }

    RestCall offer(String from, SampleSdp sdp) {
        return post("offer", Map.of("from", from, "sdp", sdp.text(), "icid", icid()));
    }

    RestCall answer(String from, SampleSdp sdp) {
        return post("answer", Map.of("from", from, "sdp", sdp.text()));
    }

    RestCall fork(String dialog, SampleSdp sdp) {
        return post("answer", Map.of("from", "network", "sdp", sdp.text(), "dialog", dialog));
    }

    RestCall post(String route) {
        return post(route, Map.of());
    }

    RestCall post(String route, Map<String, ?> fields) {
        JsonNode body = sluice.pcscf.post(id, route, fields).ok();
        session = body.isMissingNode() ? session : body;
        return this;
    }

    String icid() {
        return "icid-" + id;
    }

    Binding binding(int... components) {
        return PcscfClient.binding(session, components);
    }

    Binding flows(FlowId... flows) {
        return new Binding(binding().token(), List.of(flows));
    }

    PcscfClient.Reply get() {
        return sluice.pcscf.get("/v1/sessions/" + id);
    }

    Session stored() {
        return sluice.bean(SessionStore.class).read(SessionKey.of(id)).join().orElseThrow();
    }

    /** Waits until the PDF has acted on every change so far. */
    RestCall awaitReconciled() {
        eventually(() -> assertThat(stored().bearers()).allMatch(bearer -> bearer.notification() == null));
        return this;
    }

    /** Waits for exactly these events, each given as its type and any reason. */
    JsonNode expectEvents(String... expected) {
        eventually(() -> assertThat(events().valueStream()
                        .map(event -> (event.path("type").asString() + " "
                                        + event.path("reason").asString(""))
                                .strip()))
                .containsExactly(expected));
        return events().path(expected.length - 1);
    }

    void expectBearers(String... states) {
        eventually(() -> assertThat(get().ok()
                        .path("bearers")
                        .valueStream()
                        .map(bearer -> bearer.path("state").asString()))
                .containsExactly(states));
    }

    private JsonNode events() {
        return sluice.pcscf.get("/v1/sessions/" + id + "/events").ok().path("events");
    }

    /** Waits until the latest event is a refusal for this reason, whose detail names the cause. */
    void expectRefusalEvent(Refusal reason, String cause) {
        eventually(() -> assertThat(events().valueStream().toList()).last().satisfies(event -> {
            assertThat(event.path("type").asString()).isEqualTo("bearer-refused");
            assertThat(event.path("reason").asString()).isEqualTo(reason.pibName());
            assertThat(event.path("detail").asString()).contains(cause);
        }));
    }

    /** The UE puts the voice call on hold, which closes the downlink media gate. */
    RestCall hold() {
        return exchange(UE_VOICE.with("a=sendonly"), NETWORK_VOICE.with("a=recvonly"));
    }
}
