package io.sluice.adapter.webhook;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.sluice.session.Labels;
import io.sluice.session.Session;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Counts attempts, and logs failures without letting a dead webhook flood the log. */
final class DeliveryMetrics {
    private static final Logger LOG = LoggerFactory.getLogger(DeliveryMetrics.class);
    private static final Duration LOG_GAP = Duration.ofSeconds(30);

    private final Map<DeliveryAttempt.Outcome, Counter> attempts = new EnumMap<>(DeliveryAttempt.Outcome.class);
    private final Counter dropped;
    private final AtomicReference<Instant> quietUntil = new AtomicReference<>(Instant.MIN);

    DeliveryMetrics(MeterRegistry meters) {
        for (DeliveryAttempt.Outcome outcome : DeliveryAttempt.Outcome.values()) {
            attempts.put(outcome, counter(meters, Labels.of(outcome)));
        }
        dropped = counter(meters, "dropped");
    }

    void attempted(Session session, DeliveryAttempt attempt, Instant now) {
        requireNonNull(attempts.get(attempt.outcome())).increment();
        Instant quiet = requireNonNull(quietUntil.get());
        if (!attempt.succeeded() && !now.isBefore(quiet) && quietUntil.compareAndSet(quiet, now.plus(LOG_GAP))) {
            LOG.atWarn()
                    .addKeyValue("session", session.id())
                    .log("The webhook did not take an event ({}); it will be sent again", attempt.cause());
        }
    }

    /** Events that a session's history had no more room for before they could be delivered. */
    void dropped(long events) {
        dropped.increment((double) events);
    }

    private static Counter counter(MeterRegistry meters, String outcome) {
        return Counter.builder("sluice.webhook.deliveries")
                .description("Attempts to deliver an event to the webhook, and events dropped undelivered")
                .tag("outcome", outcome)
                .register(meters);
    }
}
