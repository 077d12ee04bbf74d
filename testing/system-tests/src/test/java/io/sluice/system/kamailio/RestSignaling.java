package io.sluice.system.kamailio;

import io.sluice.standalone.client.PcscfClient;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** A P-CSCF that reports every message straight to the REST routes. */
final class RestSignaling implements Signaling {
    private final String id = UUID.randomUUID().toString();
    private final List<End> offerers = new ArrayList<>();
    private final PcscfClient adapter;
    private final End ue;
    private final boolean labeled;

    /** {@code labeled} makes it give the field {@code exchange}. */
    RestSignaling(PcscfClient adapter, End ue, boolean labeled) {
        this.adapter = adapter;
        this.ue = ue;
        this.labeled = labeled;
    }

    @Override
    public String callId() {
        return id;
    }

    @Override
    public int invite(End from, String sdp) {
        int invite = offerers.size();
        offerers.add(from);
        post(invite, "offer", Map.of("from", from == ue ? "ue" : "network", "sdp", sdp, "callId", id));
        return invite;
    }

    @Override
    public void progress(int invite, String sdp) {
        post(
                invite,
                "answer",
                Map.of("from", answerer(invite), "sdp", sdp, "provisional", true, "earlyMedia", "sendonly"));
    }

    @Override
    public void accept(int invite, String sdp) {
        post(invite, "answer", Map.of("from", answerer(invite), "sdp", sdp));
        post(invite, "confirm", Map.of());
    }

    @Override
    public void reject(int invite) {
        post(invite, "rollback", Map.of());
    }

    @Override
    public void close() {}

    private String answerer(int invite) {
        return offerers.get(invite) == ue ? "network" : "ue";
    }

    private void post(int invite, String route, Map<String, ?> fields) {
        Map<String, Object> all = new HashMap<>(fields);
        if (labeled) {
            all.put("exchange", "invite-" + invite);
        }
        adapter.post(id, route, all).ok();
    }
}
