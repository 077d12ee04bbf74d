package io.sluice.standalone.client;

import io.sluice.go.Binding;
import io.sluice.go.FlowId;
import io.sluice.go.Octets;
import io.sluice.standalone.cli.CommandException;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Calls the adapter as a P-CSCF would. */
public final class PcscfClient {
    private static final JsonMapper JSON = JsonMapper.shared();
    private static final Duration TIMEOUT = Duration.ofSeconds(30);

    private final HttpClient http;
    private final String service;
    private final URI adapter;
    private final @Nullable String apiKey;

    /** A response of the named service. An empty or non-JSON body is a {@code MissingNode}. */
    public record Reply(String service, int status, JsonNode body) {
        /** Returns the body, or throws if the status is not a success. */
        public JsonNode ok() {
            if (status >= 300) {
                throw new CommandException("The " + service + " answered " + status + ": "
                        + body.path("detail").asString("no detail") + ".");
            }
            return body;
        }
    }

    public PcscfClient(URI adapter, @Nullable String apiKey) {
        this(adapter, apiKey, "adapter");
    }

    /** A client of the service that errors are to call by this name. */
    PcscfClient(URI adapter, @Nullable String apiKey, String service) {
        this(adapter, apiKey, service, HttpClient.newBuilder());
    }

    PcscfClient(URI adapter, @Nullable String apiKey, String service, HttpClient.Builder client) {
        http = client.version(HttpClient.Version.HTTP_1_1)
                .proxy(HttpClient.Builder.NO_PROXY)
                .connectTimeout(TIMEOUT)
                .build();
        this.service = service;
        this.adapter = adapter;
        this.apiKey = apiKey;
    }

    public Reply post(String session, String route, Map<String, ?> fields) {
        return post(session, route, "application/json", JSON.writeValueAsBytes(fields));
    }

    /** Posts a body to a session's route. The route may end in a query string. */
    public Reply post(String session, String route, String contentType, byte[] body) {
        return send(request("/v1/sessions/" + session + "/" + route)
                .header("Content-Type", contentType)
                .POST(HttpRequest.BodyPublishers.ofByteArray(body)));
    }

    public Reply get(String path) {
        return send(request(path));
    }

    /** Builds the binding for all flows of the numbered components, or of every component if no number is given. */
    public static Binding binding(JsonNode session, int... components) {
        List<FlowId> flows = new ArrayList<>();
        for (JsonNode component : session.path("components")) {
            int number = component.path("number").asInt();
            if (components.length == 0 || IntStream.of(components).anyMatch(wanted -> wanted == number)) {
                component
                        .path("flows")
                        .forEach(flow ->
                                flows.add(new FlowId(number, flow.path("number").asInt())));
            }
        }
        return new Binding(Octets.ofHex(session.path("token").asString()), flows);
    }

    HttpRequest.Builder request(String path) {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(adapter.resolve(path)).timeout(TIMEOUT);
        return apiKey == null ? request : request.header("Authorization", "Bearer " + apiKey);
    }

    Reply send(HttpRequest.Builder request) {
        try {
            HttpResponse<byte[]> response = http.send(request.build(), HttpResponse.BodyHandlers.ofByteArray());
            boolean json =
                    response.headers().firstValue("Content-Type").orElse("").contains("json");
            return new Reply(
                    service, response.statusCode(), json ? JSON.readTree(response.body()) : JSON.missingNode());
        } catch (IOException e) {
            throw new CommandException(
                    "Cannot reach the " + service + " at " + adapter + ": "
                            + Objects.requireNonNullElse(e.getMessage(), "the connection failed") + ".",
                    e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CommandException("Interrupted.", e);
        }
    }
}
