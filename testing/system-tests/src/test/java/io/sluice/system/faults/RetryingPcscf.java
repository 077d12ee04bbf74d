package io.sluice.system.faults;

import static io.sluice.testing.Polling.awaiting;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * A P-CSCF with no sticky routing: attempts go to the adapters in turn, and are repeated after a 503 or no answer. An
 * adapter that has not answered is passed over for a while.
 */
final class RetryingPcscf {
    private static final JsonMapper JSON = JsonMapper.shared();
    private static final Duration TIMEOUT = Duration.ofSeconds(3);
    private static final Duration PASSED_OVER = Duration.ofSeconds(4);
    private static final HttpClient HTTP = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();

    final LongAdder acknowledged = new LongAdder();
    final LongAdder repeated = new LongAdder();
    private final List<URI> adapters;
    private final Map<URI, Instant> silent = new ConcurrentHashMap<>();
    private final AtomicInteger turn = new AtomicInteger();

    RetryingPcscf(URI... adapters) {
        this.adapters = List.of(adapters);
    }

    JsonNode post(String session, String route, Map<String, ?> fields) {
        JsonNode reply = sendUntilAnswered(
                session + "/" + route,
                HttpRequest.newBuilder().POST(HttpRequest.BodyPublishers.ofString(JSON.writeValueAsString(fields))));
        acknowledged.increment();
        return reply;
    }

    JsonNode get(String path) {
        return sendUntilAnswered(path, HttpRequest.newBuilder());
    }

    private JsonNode sendUntilAnswered(String path, HttpRequest.Builder request) {
        HttpResponse<String> response = awaiting()
                .alias(path)
                .until(() -> attempt(nextAdapter(), path, request), Optional::isPresent)
                .orElseThrow();
        assertThat(response.statusCode()).as(path + ": " + response.body()).isLessThan(300);
        return JSON.readTree(response.body());
    }

    private URI nextAdapter() {
        silent.values().removeIf(since -> since.plus(PASSED_OVER).isBefore(Instant.now()));
        List<URI> answering = adapters.stream()
                .filter(adapter -> !silent.containsKey(adapter))
                .toList();
        List<URI> choice = answering.isEmpty() ? adapters : answering;
        return choice.get(turn.getAndIncrement() % choice.size());
    }

    private Optional<HttpResponse<String>> attempt(URI adapter, String path, HttpRequest.Builder request)
            throws InterruptedException {
        request.uri(adapter.resolve("/v1/sessions/" + path)).timeout(TIMEOUT);
        Optional<HttpResponse<String>> answer;
        try {
            answer = Optional.of(HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString()))
                    .filter(response -> response.statusCode() != 503);
        } catch (IOException unanswered) {
            silent.put(adapter, Instant.now());
            answer = Optional.empty();
        }
        if (answer.isEmpty()) {
            repeated.increment();
        }
        return answer;
    }
}
