package io.sluice.adapter.network;

import io.sluice.adapter.explain.CallTraffic;
import io.sluice.adapter.outbox.HttpSender;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.ssl.SslBundle;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The REST interface of one network's Linux gateway. Its futures complete within three seconds, and never exceptionally. */
final class GatewayEndpoint {

    static final Duration TIMEOUT = Duration.ofSeconds(3);

    private static final int LONGEST_CAUSE = 300;

    private final HttpSender sender;
    private final String url;
    private final @Nullable String key;

    /** How a request for bearers ended. */
    enum Result {
        GRANTED,
        /** Asking again would not help. */
        REFUSED,
        /** The gateway is away, or cannot decide now. */
        FAILED
    }

    /** {@code components} are the numbers of those that were refused; empty if the gateway does not say. */
    record BearerReply(Result result, String cause, List<Integer> components) {}

    GatewayEndpoint(String url, @Nullable String key, @Nullable SslBundle bundle) {
        this.url = url.replaceFirst("/+$", "");
        this.key = key;
        sender = new HttpSender(TIMEOUT, bundle);
    }

    /** Empty if the gateway would take a request now, and otherwise why not. One of release 0.2.0 lacks the route, and gives 404. */
    CompletableFuture<Optional<String>> probe() {
        return sender.send(() -> request("/v1/status")).thenApply(outcome -> switch (outcome.status()) {
            case 0, 401, 403, 502, 503, 504 -> Optional.of(cause(outcome));
            default -> Optional.empty();
        });
    }

    CompletableFuture<BearerReply> askForBearers(String session, String ue, Supplier<byte[]> body) {
        return sender.send(() -> request("/v1/bearers/" + session + "?ue=" + ue)
                        .header("Content-Type", "application/json")
                        .header("Prefer", "return=minimal")
                        .POST(HttpRequest.BodyPublishers.ofByteArray(body.get())))
                .thenApply(outcome -> switch (outcome.status()) {
                    case 200, 204 -> new BearerReply(Result.GRANTED, "", List.of());
                    case 400, 413, 422 ->
                        new BearerReply(
                                Result.REFUSED,
                                detail(outcome),
                                json(outcome)
                                        .path("components")
                                        .valueStream()
                                        .map(number -> number.asInt(0))
                                        .toList());
                    default -> new BearerReply(Result.FAILED, cause(outcome), List.of());
                });
    }

    /** The sum over the bearers with these GCIDs. Empty if the gateway does not answer, or lacks one of them. */
    CompletableFuture<Optional<CallTraffic>> traffic(String session, List<String> gcids) {
        return sender.send(() -> request("/v1/bearers/" + session + "/counts")).thenApply(outcome -> {
            List<JsonNode> bearers = json(outcome)
                    .path("bearers")
                    .valueStream()
                    .filter(bearer -> gcids.contains(bearer.path("gcid").asString("")))
                    .toList();
            return outcome.status() != 200 || bearers.size() != gcids.size()
                    ? Optional.empty()
                    : Optional.of(bearers.stream()
                            .map(bearer -> new CallTraffic(
                                    direction(bearer.path("uplink")), direction(bearer.path("downlink"))))
                            .reduce(CallTraffic.NONE, CallTraffic::plus));
        });
    }

    private static CallTraffic.DirectionTraffic direction(JsonNode counts) {
        return new CallTraffic.DirectionTraffic(
                counts.path("packets").asLong(0),
                counts.path("bytes").asLong(0),
                counts.path("gated").asLong(0),
                counts.path("policed").asLong(0));
    }

    private HttpRequest.Builder request(String path) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url + path));
        return key == null ? request : request.header("Authorization", "Bearer " + key);
    }

    private static String cause(HttpSender.HttpOutcome outcome) {
        Throwable failure = outcome.failure();
        if (failure == null) {
            return "it answers " + outcome.status() + ": " + detail(outcome);
        } else if (outcome.timedOut()) {
            return "it does not answer within " + TIMEOUT.toSeconds() + " s";
        }
        return failure instanceof ConnectException
                ? "it takes no connection"
                : "the connection failed: " + printable(String.valueOf(failure.getMessage()));
    }

    private static String detail(HttpSender.HttpOutcome outcome) {
        JsonNode detail = json(outcome).path("detail");
        return detail.isString() ? printable(detail.asString()) : "no cause is given";
    }

    private static JsonNode json(HttpSender.HttpOutcome outcome) {
        try {
            return JsonMapper.shared().readTree(outcome.body());
        } catch (JacksonException notJson) {
            return JsonMapper.shared().missingNode();
        }
    }

    private static String printable(String text) {
        return text.substring(0, Math.min(text.length(), LONGEST_CAUSE)).replaceAll("[^ -~]", "?");
    }
}
