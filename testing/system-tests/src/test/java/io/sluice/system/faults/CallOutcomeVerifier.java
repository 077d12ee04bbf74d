package io.sluice.system.faults;

import static io.sluice.testing.Polling.awaiting;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.ggsn.Ending;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.LongAdder;
import tools.jackson.databind.JsonNode;

/** Follows each ended call until its bearer has gone and the webhook has its whole history. */
final class CallOutcomeVerifier {
    /** As many as there are callers, so that the checks keep up with them however slowly the adapters answer. */
    private static final int READERS = 8;

    private final RecordingWebhook webhook;
    private final Map<VoiceCall, Ending> unfinished = new ConcurrentHashMap<>();
    private final Set<String> ended = ConcurrentHashMap.newKeySet();
    private final LongAdder calls = new LongAdder();
    private final LongAdder events = new LongAdder();
    private final LongAdder retracted = new LongAdder();

    CallOutcomeVerifier(RecordingWebhook webhook) {
        this.webhook = webhook;
    }

    void ended(VoiceCall call, Ending expected) {
        unfinished.put(call, expected);
        ended.add(call.id);
    }

    Set<String> endedCalls() {
        return ended;
    }

    /**
     * Checks the calls that have finished. It must be called throughout the run, because a released session can be read
     * for only a minute.
     */
    synchronized void verifyFinished() {
        ExecutorService threads = Executors.newFixedThreadPool(READERS);
        try {
            CompletableFuture.allOf(unfinished.entrySet().stream()
                            .map(entry -> CompletableFuture.runAsync(
                                    () -> removeIfFinished(entry.getKey(), entry.getValue()), threads))
                            .toArray(CompletableFuture[]::new))
                    .join();
        } finally {
            threads.shutdownNow();
        }
    }

    void awaitAll() {
        awaiting().pollInterval(Duration.ofMillis(250)).untilAsserted(() -> {
            verifyFinished();
            assertThat(unfinished.keySet())
                    .map(call -> call.session() + " " + call.events())
                    .isEmpty();
        });
    }

    synchronized String summary() {
        return "%d calls; %d events delivered in order, %d of them again, and %d that a failover then undid"
                .formatted(calls.sum(), events.sum(), webhook.repeats(), retracted.sum());
    }

    private void removeIfFinished(VoiceCall call, Ending expected) {
        if (isFinished(call, expected)) {
            unfinished.remove(call);
        }
    }

    private boolean isFinished(VoiceCall call, Ending expected) {
        if (call.context().isActive() || !call.session().path("bearers").isEmpty()) {
            return false;
        }
        List<JsonNode> history = call.events();
        List<String> ids =
                history.stream().map(event -> event.path("id").asString()).toList();
        List<String> delivered = webhook.eventIds(call.id);
        if (!delivered.containsAll(ids)) {
            return false;
        }
        assertThat(call.context().whenEnded().join())
                .as("the end of " + history)
                .isEqualTo(expected);
        assertThat(delivered).containsSubsequence(ids);
        String handle = call.context().handle().hex();
        assertThat(history)
                .filteredOn(event -> event.path("handle").asString().equalsIgnoreCase(handle))
                .map(event -> event.path("type").asString())
                .as("the events in " + history)
                .containsOnlyOnce("bearer-authorized")
                .doesNotContain("decision-failed")
                .filteredOn(type -> type.equals("bearer-revoked") || type.equals("bearer-released"))
                .hasSize(1);
        calls.increment();
        events.add(ids.size());
        retracted.add((long) delivered.size() - ids.size());
        return true;
    }
}
