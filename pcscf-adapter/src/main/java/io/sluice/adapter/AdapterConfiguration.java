package io.sluice.adapter;

import io.micrometer.core.instrument.MeterRegistry;
import io.sluice.adapter.admin.AdminConfiguration;
import io.sluice.adapter.call.SessionUpdater;
import io.sluice.adapter.console.ConsoleConfiguration;
import io.sluice.adapter.explain.Explainer;
import io.sluice.adapter.network.AdmissionControl;
import io.sluice.adapter.network.Gateways;
import io.sluice.adapter.network.NetworkMonitor;
import io.sluice.adapter.network.NetworkSettings;
import io.sluice.adapter.outbox.OutboxLifecycle;
import io.sluice.adapter.policy.PolicySettings;
import io.sluice.adapter.records.CallRecorder;
import io.sluice.adapter.records.RecordConfiguration;
import io.sluice.adapter.rest.Json;
import io.sluice.adapter.rest.RestConfiguration;
import io.sluice.adapter.rest.RestOptions;
import io.sluice.adapter.rest.SessionView;
import io.sluice.adapter.sdp.SdpReader;
import io.sluice.adapter.webhook.WebhookConfiguration;
import io.sluice.adapter.webhook.WebhookSettings;
import io.sluice.service.security.SecurityConfiguration;
import io.sluice.store.boot.StoreConfiguration;
import io.sluice.store.redis.BookingAuditor;
import io.sluice.store.redis.SessionStore;
import io.sluice.store.redis.StoreConnection;
import java.security.SecureRandom;
import java.time.Clock;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.env.Environment;

/** Everything that the adapter adds to a Spring context. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties({AdapterSettings.class, NetworkSettings.class})
@Import({
    StoreConfiguration.class,
    NetworkMonitor.class,
    RestConfiguration.class,
    SecurityConfiguration.class,
    WebhookConfiguration.class,
    RecordConfiguration.class,
    AdminConfiguration.class,
    ConsoleConfiguration.class
})
public class AdapterConfiguration {
    @Bean
    SdpReader sdpReader(AdapterSettings settings) {
        return settings.sdpReader();
    }

    @Bean
    PolicySettings policySettings(Environment environment) {
        return PolicySettingsBinder.bind(Binder.get(environment));
    }

    @Bean
    SessionUpdater sessionUpdater(AdapterSettings settings, PolicySettings policy, NetworkSettings networks) {
        return new SessionUpdater(
                policy,
                networks.toNetworks(),
                settings.timers().sessionLifetime(),
                settings.limits().earlyDialogs(),
                new SecureRandom());
    }

    @Bean
    Explainer explainer(PolicySettings policy) {
        return new Explainer(policy);
    }

    @Bean
    RestOptions restOptions(AdapterSettings settings, WebhookSettings events) {
        AdapterSettings.Limits limits = settings.limits();
        return new RestOptions(
                settings.pdfName(),
                (int) limits.body().toBytes(),
                limits.components(),
                limits.concurrentRequests(),
                events.hasWebhook());
    }

    @Bean
    Gateways gateways(
            NetworkSettings networks,
            AdapterSettings settings,
            StoreConnection redis,
            SessionStore store,
            SslBundles bundles,
            MeterRegistry meters,
            Clock clock) {
        return new Gateways(
                networks,
                redis,
                store,
                bundles,
                session -> Json.write(SessionView.WantedBearersView.of(session, settings.pdfName())),
                meters,
                clock);
    }

    @Bean
    OutboxLifecycle bearerRequests(Gateways gateways) {
        return gateways.lifecycle();
    }

    @Bean
    AdmissionControl admissionControl(
            NetworkSettings networks,
            StoreConnection redis,
            SessionStore store,
            CallRecorder recorder,
            MeterRegistry meters) {
        return new AdmissionControl(networks.toNetworks(), redis, store, recorder::refused, meters);
    }

    @Bean
    BookingAuditor bookingAuditor(
            AdmissionControl admission, StoreConnection redis, SessionStore store, Clock clock, MeterRegistry meters) {
        return new BookingAuditor(redis, store, admission.books(), clock, meters);
    }
}
