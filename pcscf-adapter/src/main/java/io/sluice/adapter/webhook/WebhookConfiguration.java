package io.sluice.adapter.webhook;

import io.micrometer.core.instrument.MeterRegistry;
import io.sluice.adapter.rest.EventView;
import io.sluice.adapter.rest.Json;
import io.sluice.store.redis.PartitionPoller;
import io.sluice.store.redis.SessionStore;
import io.sluice.store.redis.WebhookOutbox;
import java.time.Clock;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.annotation.Configuration;

/** Delivers events while the application runs, if a webhook is set. The delivery metrics exist either way. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(WebhookSettings.class)
public class WebhookConfiguration implements SmartLifecycle {
    private final @Nullable WebhookDispatcher dispatcher;
    private volatile @Nullable PartitionPoller poller;

    WebhookConfiguration(
            WebhookSettings settings,
            WebhookOutbox outbox,
            SessionStore store,
            SslBundles bundles,
            MeterRegistry meters,
            Clock clock) {
        DeliveryMetrics metrics = new DeliveryMetrics(meters);
        dispatcher = settings.hasWebhook()
                ? new WebhookDispatcher(
                        outbox,
                        store,
                        new WebhookClient(settings, bundles, clock),
                        (session, event) -> Json.write(EventView.of(session, event)),
                        metrics,
                        clock)
                : null;
    }

    @Override
    public void start() {
        if (dispatcher != null) {
            poller = new PartitionPoller("sluice-webhook", dispatcher::visit);
        }
    }

    @Override
    public void stop() {
        PartitionPoller running = poller;
        if (dispatcher != null && running != null) {
            running.close();
            dispatcher.close();
            poller = null;
        }
    }

    @Override
    public boolean isRunning() {
        return poller != null;
    }
}
