package io.sluice.adapter.webhook;

import io.micrometer.core.instrument.MeterRegistry;
import io.sluice.adapter.outbox.OutboxLifecycle;
import io.sluice.adapter.rest.EventView;
import io.sluice.adapter.rest.Json;
import io.sluice.store.redis.Duty;
import io.sluice.store.redis.Outbox;
import io.sluice.store.redis.SessionStore;
import io.sluice.store.redis.StoreConnection;
import java.time.Clock;
import java.util.List;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Delivers events while the application runs, if a webhook is set. The delivery metrics exist either way. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(WebhookSettings.class)
public class WebhookConfiguration {

    @Bean
    OutboxLifecycle webhookDeliveries(
            WebhookSettings settings,
            StoreConnection redis,
            SessionStore store,
            SslBundles bundles,
            MeterRegistry meters,
            Clock clock) {
        DeliveryMetrics metrics = new DeliveryMetrics(meters);
        if (!settings.hasWebhook()) {
            return new OutboxLifecycle(redis, List.of());
        }
        return new OutboxLifecycle(
                redis,
                List.of(new WebhookDispatcher(
                        new Outbox(redis, store, Duty.WEBHOOK),
                        new WebhookClient(settings, bundles, clock),
                        (session, event) -> Json.write(EventView.of(session, event)),
                        metrics,
                        clock)));
    }
}
