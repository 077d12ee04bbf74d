package io.sluice.adapter.webhook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.micrometer.core.instrument.MeterRegistry;
import io.sluice.adapter.admin.Scene;
import io.sluice.adapter.rest.TestAdapter;
import io.sluice.testing.TestRedis;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class WebhookRouteTest {
    @Test
    void theWebhookGetsWhatTheEventsRouteShowsThoughItFailsAtFirst() throws IOException {
        try (Receiver receiver = new Receiver();
                TestRedis redis = TestRedis.start();
                TestAdapter adapter = new TestAdapter(
                        redis.arguments(),
                        "--sluice.events.webhook-url=" + receiver.url(),
                        "--sluice.events.webhook-secret=s3cret")) {
            receiver.behave(
                    (post, exchange) -> exchange.sendResponseHeaders(receiver.posts.size() == 1 ? 503 : 204, -1));
            Scene scene = new Scene(adapter);
            scene.ring("call", "c", "i");
            scene.activate("call");
            scene.refuse("call", "ggsn2", "the flows may not share a bearer");

            await().atMost(Duration.ofSeconds(30))
                    .until(() -> !adapter.stored("call").orElseThrow().history().awaitsDelivery());

            List<String> events = adapter.get("/v1/sessions/call/events")
                    .json()
                    .get("events")
                    .valueStream()
                    .map(JsonNode::toString)
                    .toList();
            assertThat(receiver.bodies()).containsExactly(events.get(0), events.get(0), events.get(1));
            assertThat(receiver.posts).allMatch(post -> post.headers().containsKey("Sluice-Signature"));
        }
    }

    @Test
    void everyOutcomeIsAMetricFromTheStartWithNoWebhookToo() {
        assertThat(TestAdapter.shared()
                        .bean(MeterRegistry.class)
                        .get("sluice.webhook.deliveries")
                        .counters())
                .extracting(counter -> counter.getId().getTag("outcome"))
                .containsExactlyInAnyOrder("delivered", "rejected", "timeout", "unreachable", "dropped");
    }
}
