package io.sluice.gateway.bearer;

import io.sluice.gateway.ruleset.KernelCounters;
import io.sluice.ggsn.ContextSnapshot;
import io.sluice.ggsn.PdpContext;
import io.sluice.go.Authorization;
import io.sluice.go.DirectionPolicy;
import java.time.Duration;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reports a bearer as fallen to 0 kbit/s when its UE has stopped sending, and when it sends again (TS 29.207 4.3.2.1). It counts time in
 * its own ticks, so a while in which the gateway was stopped or stalled is no silence. For the user plane's thread.
 */
final class SilenceWatcher {

    /** This many bearers have all their counters read in each tick, so that a flush of the table loses few packets' counts. */
    private static final int READ_IN_FULL = 100;

    /** Looking twice at each of 50,000 bearers within 30 s took 7% of a core. Beyond this many a tick, each is looked at once. */
    private static final int MOST_WATCHED_TWICE = 1500;

    private static final int UDP = 17;

    private final BearerRegistry bearers;
    private final KernelCounters counters;
    private final Consumer<EnforcedBearer> onChange;
    private final long silentTicks;
    private Iterator<EnforcedBearer> toWatch = Collections.emptyIterator();
    private Iterator<EnforcedBearer> toRead = Collections.emptyIterator();
    private long now;
    private long lookingSince;

    /** With no {@code silence} it only reads the counters. */
    SilenceWatcher(
            BearerRegistry bearers,
            KernelCounters counters,
            @Nullable Duration silence,
            Consumer<EnforcedBearer> onChange) {
        this.bearers = bearers;
        this.counters = counters;
        this.onChange = onChange;
        silentTicks = silence == null ? Integer.MAX_VALUE : silence.toSeconds();
    }

    /** Call it once a second. A bearer is reported within about twice the time of silence. */
    void tick() {
        now++;
        toRead = visit(toRead, READ_IN_FULL, bearer -> counters.read(bearer.gates));
        long twice = 2L * bearers.size() / silentTicks + 1;
        long count = twice <= MOST_WATCHED_TWICE ? twice : bearers.size() / (silentTicks + 1);
        toWatch = visit(toWatch, Math.max(READ_IN_FULL, count), this::watch);
    }

    /** Packets may have got past the counters until now. */
    void startAfresh() {
        lookingSince = now;
    }

    void noteChange(EnforcedBearer bearer) {
        bearer.quietSince = now;
    }

    /**
     * Whether its UE should be sending. Go does not say which filter is RTCP's. But ringing and hold close some gate, and one-way
     * media has fewer filters in one direction than in the other.
     */
    static boolean isTalking(Authorization authorization) {
        List<DirectionPolicy> both = authorization.directions();
        return both.size() == 2
                && both.get(0).gates().size() == both.get(1).gates().size()
                && both.stream()
                        .flatMap(policy -> policy.gates().stream())
                        .allMatch(gate -> gate.open() && gate.filter().protocol() == UDP);
    }

    private Iterator<EnforcedBearer> visit(Iterator<EnforcedBearer> from, long count, Consumer<EnforcedBearer> action) {
        Iterator<EnforcedBearer> next = from;
        for (long left = Math.min(count, bearers.size()); left > 0; left--) {
            next = next.hasNext() ? next : bearers.all().iterator();
            action.accept(next.next());
        }
        return next;
    }

    private void watch(EnforcedBearer bearer) {
        ContextSnapshot enforced = bearer.enforced;
        PdpContext context = bearer.context;
        if (enforced == null || context == null || !(bearer.silent || isTalking(enforced.authorization()))) {
            return;
        }
        long packets = counters.uplinkPackets(bearer.gates);
        boolean sends = packets != bearer.uplinkPackets;
        bearer.uplinkPackets = packets;
        bearer.quietSince = sends ? now : bearer.quietSince;
        boolean silent = !sends && (bearer.silent || now - Math.max(bearer.quietSince, lookingSince) > silentTicks);
        if (silent) {
            context.loseRadio(); // Each time, since a restart or a modification makes the context forget it.
        } else if (bearer.silent) {
            context.loseRadio().thenRun(context::recoverRadio); // The first does nothing, unless it has been forgotten.
        }
        if (silent != bearer.silent) {
            bearer.silent = silent;
            onChange.accept(bearer);
        }
    }
}
