package io.sluice.store.redis;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.sluice.session.Labels;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.NestedExceptionUtils;

/** Counts failed commands by their cause, and logs each cause now and then while it lasts. */
final class FailureReporter {
    private static final Logger LOG = LoggerFactory.getLogger(FailureReporter.class);
    private static final long NANOS_BETWEEN_LINES = Duration.ofSeconds(30).toNanos();

    private final Map<FailureCause, Counter> counters = new EnumMap<>(FailureCause.class);
    private final Map<FailureCause, Long> lastLogged = new EnumMap<>(FailureCause.class);

    FailureReporter(MeterRegistry meters) {
        for (FailureCause cause : FailureCause.values()) {
            counters.put(
                    cause,
                    Counter.builder("sluice.redis.errors")
                            .description("Commands and scripts that failed")
                            .tag("cause", Labels.of(cause))
                            .register(meters));
        }
    }

    StoreException report(FailureCause cause, Throwable failure) {
        requireNonNull(counters.get(cause)).increment();
        String detail = cause.sentence + ": "
                + NestedExceptionUtils.getMostSpecificCause(failure).getMessage();
        // StoreConnection logs when Redis stops and starts answering.
        if (cause != FailureCause.UNREACHABLE && isTimeToLog(cause)) {
            LOG.warn("A command failed because {}", detail);
        }
        boolean needsDetail = cause == FailureCause.UNREACHABLE || cause == FailureCause.REFUSED;
        return new StoreException(needsDetail ? detail : cause.sentence, failure);
    }

    private synchronized boolean isTimeToLog(FailureCause cause) {
        long now = System.nanoTime();
        Long last = lastLogged.get(cause);
        if (last != null && now - last < NANOS_BETWEEN_LINES) {
            return false;
        }
        lastLogged.put(cause, now);
        return true;
    }
}
