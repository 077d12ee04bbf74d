package io.sluice.adapter.webhook;

import io.sluice.adapter.outbox.HttpSender;
import io.sluice.service.launch.StartupException;
import java.time.Duration;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Where events go. The URL may hold a secret too, so no message repeats it.
 *
 * @param webhookUrl empty for no webhook
 * @param webhookSecret signs each delivery
 * @param webhookTimeout for one attempt, from connecting to the end of the response
 * @param webhookSslBundle the SSL bundle for an https URL; null for the Java runtime's trust store
 */
@ConfigurationProperties("sluice.events")
public record WebhookSettings(
        @DefaultValue("") String webhookUrl,
        @Nullable String webhookSecret,
        @DefaultValue("5s") Duration webhookTimeout,
        @Nullable String webhookSslBundle) {

    public WebhookSettings {
        StartupException.require(
                webhookUrl.isEmpty() || HttpSender.isUsable(webhookUrl),
                "sluice.events.webhook-url must be an http or https URL with a host, and with no user or password.");
        StartupException.require(
                webhookSecret == null || !(webhookSecret.isBlank() || webhookSecret.contains("${")),
                "sluice.events.webhook-secret is blank or an unresolved placeholder: give it a value, or leave it out.");
        StartupException.require(
                webhookSslBundle == null || webhookUrl.toLowerCase(Locale.ROOT).startsWith("https:"),
                "sluice.events.webhook-ssl-bundle needs an https sluice.events.webhook-url.");
        StartupException.requirePositive(webhookTimeout, "sluice.events.webhook-timeout");
    }

    public boolean hasWebhook() {
        return !webhookUrl.isEmpty();
    }

    @Override
    public String toString() {
        return "WebhookSettings[webhookTimeout=" + webhookTimeout + "]";
    }
}
