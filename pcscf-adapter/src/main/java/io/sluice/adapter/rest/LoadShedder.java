package io.sluice.adapter.rest;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.sluice.adapter.call.PcscfRequest;
import io.sluice.adapter.negotiation.RefusedException;
import java.util.concurrent.atomic.AtomicInteger;

/** Sheds load by the number of writes that wait for the store: new sessions first, releases never. */
final class LoadShedder {
    private final AtomicInteger inProgress = new AtomicInteger();
    private final int limit;
    private final int newSessionLimit;
    private final Counter shed;

    LoadShedder(RestOptions options, MeterRegistry meters) {
        limit = options.concurrentRequests();
        newSessionLimit = limit - limit / 4;
        shed = Counter.builder("sluice.shed")
                .tag("kind", "session")
                .description("Work refused because of overload")
                .register(meters);
    }

    /** Counts a write as in progress until {@link #leave}, or refuses it. */
    void enter(PcscfRequest request) {
        boolean ending = request instanceof PcscfRequest.Release || request instanceof PcscfRequest.Revoke;
        if (inProgress.incrementAndGet() > limit && !ending) {
            leave();
            throw refusal("the service is full");
        }
    }

    void leave() {
        inProgress.decrementAndGet();
    }

    /** Refuses to create a session once three quarters of the limit are in use. */
    void admitNewSession() {
        if (inProgress.get() > newSessionLimit) {
            throw refusal("the service is full, and takes no new sessions for now");
        }
    }

    /** Counts a refusal in the metric if overload was its cause. */
    void countIfShed(RefusedException refusal) {
        if (refusal.fault() == RefusedException.Fault.OVERLOAD) {
            shed.increment();
        }
    }

    private static RefusedException refusal(String cause) {
        return new RefusedException(RefusedException.Fault.OVERLOAD, cause);
    }
}
