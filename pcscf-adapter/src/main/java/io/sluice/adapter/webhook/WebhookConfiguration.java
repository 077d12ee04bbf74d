package io.sluice.adapter.webhook;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.MeterRegistry;
import io.sluice.adapter.rest.EventView;
import io.sluice.adapter.rest.Json;
import io.sluice.store.redis.ChangeSubscriber;
import io.sluice.store.redis.Partition;
import io.sluice.store.redis.PartitionPoller;
import io.sluice.store.redis.SessionStore;
import io.sluice.store.redis.StoreConnection;
import io.sluice.store.redis.WebhookOutbox;
import java.time.Clock;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.annotation.Configuration;

/** Delivers events while the application runs, if a webhook is set. The delivery metrics exist either way. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(WebhookSettings.class)
public class WebhookConfiguration implements SmartLifecycle {
    /** Polling finds what a notification does not: retries, and the sessions of a replica that has died. */
    static final Duration POLL_PERIOD = Duration.ofMillis(400);

    private final @Nullable WebhookDispatcher dispatcher;
    private final StoreConnection redis;
    private volatile @Nullable PartitionPoller poller;
    private @Nullable ChangeSubscriber subscriber;

    WebhookConfiguration(
            WebhookSettings settings,
            StoreConnection redis,
            WebhookOutbox outbox,
            SessionStore store,
            SslBundles bundles,
            MeterRegistry meters,
            Clock clock) {
        this.redis = redis;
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
            PartitionPoller started = new PartitionPoller("sluice-webhook", POLL_PERIOD, dispatcher::visit);
            subscriber = new ChangeSubscriber(redis);
            subscriber
                    .subscribeToOutbox(key -> {
                        started.watch(Partition.of(key));
                        dispatcher.onEntered(key);
                    })
                    .join();
            poller = started;
        }
    }

    @Override
    public void stop() {
        PartitionPoller running = poller;
        if (dispatcher != null && running != null) {
            requireNonNull(subscriber).close();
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
