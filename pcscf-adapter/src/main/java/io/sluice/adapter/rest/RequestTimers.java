package io.sluice.adapter.rest;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.sluice.service.metrics.LatencyTimers;
import io.sluice.session.Labels;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Times each REST request by operation and outcome. Every series exists from start-up. */
final class RequestTimers {
    private final Map<SessionRoute, Map<Outcome, Timer>> timers = new EnumMap<>(SessionRoute.class);

    /** A success, a 4xx, a 503, or any other failure. */
    private enum Outcome {
        OK,
        REFUSED,
        UNAVAILABLE,
        ERROR
    }

    RequestTimers(MeterRegistry meters) {
        for (SessionRoute route : SessionRoute.values()) {
            Map<Outcome, Timer> byOutcome = new EnumMap<>(Outcome.class);
            for (Outcome outcome : Outcome.values()) {
                byOutcome.put(
                        outcome,
                        LatencyTimers.timer("sluice.rest.requests", "REST requests on sessions")
                                .tags("operation", route.label(), "outcome", Labels.of(outcome))
                                .register(meters));
            }
            timers.put(route, byOutcome);
        }
    }

    <T> T time(SessionRoute route, Supplier<T> work) {
        long start = System.nanoTime();
        Outcome outcome = Outcome.OK;
        try {
            return work.get();
        } catch (RuntimeException e) {
            outcome = switch (ProblemHandler.status(e)) {
                case SERVICE_UNAVAILABLE -> Outcome.UNAVAILABLE;
                case INTERNAL_SERVER_ERROR -> Outcome.ERROR;
                default -> Outcome.REFUSED;
            };
            throw e;
        } finally {
            requireNonNull(requireNonNull(timers.get(route)).get(outcome))
                    .record(System.nanoTime() - start, TimeUnit.NANOSECONDS);
        }
    }
}
