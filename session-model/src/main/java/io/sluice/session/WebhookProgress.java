package io.sluice.session;

/**
 * How far the webhook has got with a session's events.
 *
 * @param wanted whether the adapter that last wrote the session has a webhook
 * @param delivered the sequence number of the last event delivered
 * @param failures attempts at the next one that have failed
 */
public record WebhookProgress(boolean wanted, long delivered, int failures) {
    public static final WebhookProgress NONE = new WebhookProgress(false, 0, 0);
}
