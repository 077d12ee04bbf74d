package io.sluice.adapter.webhook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.micrometer.core.instrument.MeterRegistry;
import io.sluice.adapter.admin.SessionFixture;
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
        try (FakeWebhook webhook = new FakeWebhook();
                TestRedis redis = TestRedis.start();
                TestAdapter adapter = new TestAdapter(
                        redis.arguments(),
                        "--sluice.events.webhook-url=" + webhook.url(),
                        "--sluice.events.webhook-secret=s3cret")) {
            webhook.respondWith(
                    (post, exchange) -> exchange.sendResponseHeaders(webhook.posts.size() == 1 ? 503 : 204, -1));
            SessionFixture sessions = new SessionFixture(adapter);
            sessions.offerAndAnswer("call", "c", "i");
            sessions.activateBearer("call");
            sessions.refuseBearer("call", "ggsn2", "the flows may not share a bearer");

            await().atMost(Duration.ofSeconds(30))
                    .until(() -> !adapter.stored("call").orElseThrow().history().awaitsDelivery());

            List<String> events = adapter.get("/v1/sessions/call/events")
                    .json()
                    .get("events")
                    .valueStream()
                    .map(JsonNode::toString)
                    .toList();
            assertThat(webhook.bodies()).containsExactly(events.get(0), events.get(0), events.get(1));
            assertThat(webhook.posts).allMatch(post -> post.headers().containsKey("Sluice-Signature"));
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
