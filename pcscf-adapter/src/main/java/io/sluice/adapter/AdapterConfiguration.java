package io.sluice.adapter;

import io.sluice.adapter.admin.AdminConfiguration;
import io.sluice.adapter.call.SessionUpdater;
import io.sluice.adapter.console.ConsoleConfiguration;
import io.sluice.adapter.explain.Explainer;
import io.sluice.adapter.rest.RestConfiguration;
import io.sluice.adapter.rest.RestOptions;
import io.sluice.adapter.sdp.SdpReader;
import io.sluice.adapter.webhook.WebhookConfiguration;
import io.sluice.adapter.webhook.WebhookSettings;
import io.sluice.service.security.SecurityConfiguration;
import io.sluice.store.boot.StoreConfiguration;
import java.security.SecureRandom;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** Everything that the adapter adds to a Spring context. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(AdapterSettings.class)
@Import({
    StoreConfiguration.class,
    RestConfiguration.class,
    SecurityConfiguration.class,
    WebhookConfiguration.class,
    AdminConfiguration.class,
    ConsoleConfiguration.class
})
public class AdapterConfiguration {
    @Bean
    SdpReader sdpReader(AdapterSettings settings) {
        return settings.sdpReader();
    }

    @Bean
    SessionUpdater sessionUpdater(AdapterSettings settings) {
        return new SessionUpdater(
                settings.policySettings(),
                settings.timers().sessionLifetime(),
                settings.limits().earlyDialogs(),
                new SecureRandom());
    }

    @Bean
    Explainer explainer(AdapterSettings settings) {
        return new Explainer(settings.policySettings());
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
}
