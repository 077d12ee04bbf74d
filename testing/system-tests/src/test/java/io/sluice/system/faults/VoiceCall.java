package io.sluice.system.faults;

import static io.sluice.testing.Polling.awaiting;
import static io.sluice.testing.Polling.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.ggsn.Ggsn;
import io.sluice.ggsn.PdpContext;
import io.sluice.ggsn.RejectedException;
import io.sluice.ggsn.Rejection;
import io.sluice.go.Binding;
import io.sluice.go.Decision;
import io.sluice.go.GoMessage;
import io.sluice.go.Handle;
import io.sluice.standalone.client.PcscfClient;
import io.sluice.standalone.client.SampleSdp;
import io.sluice.system.harness.RawGgsn;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;

/** One voice call, and the gates that the rules give it after each write that the adapter has acknowledged. */
final class VoiceCall {
    static final SampleSdp UE = SampleSdp.at("192.0.2.1").audio(49170, 49);
    static final SampleSdp NETWORK = SampleSdp.at("198.51.100.9").audio(30000, 41);
    static final Map<String, String> OFFER = Map.of("from", "ue", "sdp", UE.text());
    static final String PDF_NAME = "pdf.localhost";

    /** The destination ports of the open gates. Hold leaves RTCP open, and the media that the UE sends. */
    private static final Set<Integer> TALKING = Set.of(30000, 30001, 49170, 49171);

    private static final Set<Integer> HELD = Set.of(30000, 30001, 49171);

    final String id = UUID.randomUUID().toString();
    final Binding binding;
    private final RetryingPcscf pcscf;
    private final boolean labelsExchanges;
    private Set<Integer> open = Set.of();
    private PdpContext context;
    private int exchanges;

    /** An offer and its answer. */
    VoiceCall(RetryingPcscf pcscf) {
        this(pcscf, false);
    }

    private VoiceCall(RetryingPcscf pcscf, boolean labelsExchanges) {
        this.pcscf = pcscf;
        this.labelsExchanges = labelsExchanges;
        binding = PcscfClient.binding(exchange("a=sendrecv", "a=sendrecv"));
    }

    /** The same, for a P-CSCF that gives {@code exchange}: 1 for the first, and so on. */
    static VoiceCall withExchangeLabels(RetryingPcscf pcscf) {
        return new VoiceCall(pcscf, true);
    }

    /** Asks for a bearer, again after error 5, which tells a UE to do so (TS 29.207 annex D). */
    VoiceCall activate(Ggsn ggsn) {
        context = awaiting()
                .ignoreExceptionsMatching(failure -> failure.getCause() instanceof RejectedException rejected
                        && rejected.rejection() == Rejection.AUTHORIZING_ENTITY_TEMPORARILY_UNAVAILABLE)
                .until(() -> ggsn.activate(List.of(binding)).join(), Objects::nonNull);
        return this;
    }

    /** Confirms the call on a bearer whose report the PDF has stored. */
    VoiceCall activate(RawGgsn ggsn, int handle) {
        confirm();
        awaiting().until(() -> ggsn.ask(handle, binding) instanceof Decision.Authorize);
        ggsn.send(new GoMessage.Report(Handle.of(handle), true, RawGgsn.CHARGING, null));
        return expectEvents("bearer-authorized");
    }

    VoiceCall confirm() {
        pcscf.post(id, "confirm", labeled(Map.of()));
        open = TALKING;
        return this;
    }

    VoiceCall holdOrResume() {
        boolean hold = open.equals(TALKING);
        exchange(hold ? "a=sendonly" : "a=sendrecv", hold ? "a=recvonly" : "a=sendrecv");
        open = hold ? HELD : TALKING;
        return this;
    }

    VoiceCall release() {
        pcscf.post(id, "release", Map.of());
        open = Set.of();
        return this;
    }

    PdpContext context() {
        return context;
    }

    VoiceCall awaitGates() {
        eventually(this::assertGates);
        return this;
    }

    void assertGates() {
        assertThat(openGates()).as("the open gates of " + id).isEqualTo(open);
    }

    JsonNode session() {
        return pcscf.get(id);
    }

    List<JsonNode> events() {
        return pcscf.get(id + "/events").path("events").valueStream().toList();
    }

    VoiceCall expectEvents(String... types) {
        eventually(() ->
                assertThat(events()).map(event -> event.path("type").asString()).containsExactly(types));
        return this;
    }

    private Set<Integer> openGates() {
        return context.authorization().directions().stream()
                .flatMap(direction -> direction.gates().stream())
                .filter(gate -> context.isActive() && gate.open())
                .map(gate -> gate.filter().destinationPorts().min())
                .collect(Collectors.toSet());
    }

    private JsonNode exchange(String ue, String network) {
        exchanges++;
        pcscf.post(
                id,
                "offer",
                labeled(Map.of("from", "ue", "sdp", UE.with(ue).text(), "callId", id, "ue", UE.address())));
        return pcscf.post(
                id,
                "answer",
                labeled(Map.of("from", "network", "sdp", NETWORK.with(network).text())));
    }

    private Map<String, String> labeled(Map<String, String> fields) {
        Map<String, String> all = new HashMap<>(fields);
        if (labelsExchanges) {
            all.put("exchange", Integer.toString(exchanges));
        }
        return all;
    }
}
