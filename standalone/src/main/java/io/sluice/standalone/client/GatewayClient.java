package io.sluice.standalone.client;

import java.net.URI;
import java.net.http.HttpRequest;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Asks the gateway for a session's bearers, as a P-CSCF would. */
public final class GatewayClient {
    private final PcscfClient http;

    public GatewayClient(URI gateway, @Nullable String apiKey) {
        http = new PcscfClient(gateway, apiKey, "gateway");
    }

    /** Posts a session, as the adapter returned it. */
    public PcscfClient.Reply update(JsonNode session, String ue) {
        return update(session.path("id").asString(), ue, session.toString());
    }

    public PcscfClient.Reply update(String id, String ue, String body) {
        return http.send(
                http.request("/v1/bearers/" + id + "?ue=" + ue).POST(HttpRequest.BodyPublishers.ofString(body)));
    }

    public PcscfClient.Reply show(String id) {
        return http.get("/v1/bearers/" + id);
    }

    public PcscfClient.Reply deactivate(String id) {
        return http.send(http.request("/v1/bearers/" + id).DELETE());
    }
}
