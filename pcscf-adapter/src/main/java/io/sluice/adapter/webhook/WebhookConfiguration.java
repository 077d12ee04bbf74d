package io.sluice.adapter.webhook;

import io.micrometer.core.instrument.MeterRegistry;
import io.sluice.adapter.rest.EventView;
import io.sluice.adapter.rest.Json;
import io.sluice.store.redis.Outbox;
import io.sluice.store.redis.Poller;
import io.sluice.store.redis.SessionStore;
import java.time.Clock;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.annotation.Configuration;

/** Runs the courier while the application runs, if there is a webhook. Its metrics are there either way. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(WebhookSettings.class)
public class WebhookConfiguration implements SmartLifecycle {
    private final @Nullable Courier courier;
    private volatile @Nullable Poller poller;

    WebhookConfiguration(
            WebhookSettings settings, Outbox outbox, SessionStore store, MeterRegistry meters, Clock clock) {
        Tally tally = new Tally(meters);
        courier = settings.hasWebhook()
                ? new Courier(
                        outbox,
                        store,
                        new Webhook(settings, clock),
                        (session, event) -> Json.write(EventView.of(session, event)),
                        tally,
                        clock)
                : null;
    }

    @Override
    public void start() {
        if (courier != null) {
            poller = new Poller("sluice-webhook", courier::visit);
        }
    }

    @Override
    public void stop() {
        Poller running = poller;
        if (courier != null && running != null) {
            running.close();
            courier.close();
            poller = null;
        }
    }

    @Override
    public boolean isRunning() {
        return poller != null;
    }
}
