package io.sluice.pdf.handles;

import io.sluice.go.GoMessage;
import io.sluice.go.Handle;
import io.sluice.pdf.decision.HandleInput;
import java.time.Instant;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;

/**
 * Resynchronizes a GGSN that has reconnected with decisions still installed (RFC 2748 3.5). The PDF sends SSQ, and the
 * GGSN repeats its requests and then sends SSC. Once every repeat is decided, the bearers that were not repeated count as
 * deleted. Used on the connection's thread only.
 */
public final class StateSynchronizer {

    private final HandleServices services;
    private final ReportClock reportClock;
    private final UnrepeatedHandles unrepeated;

    /** The handles whose repeat has been read, and is being decided. */
    private final Set<Handle> undecided = new HashSet<>();

    private final FailedRepeats failed;
    private Phase phase = Phase.DONE;
    private Instant deadline = Instant.MAX;
    private boolean repeatedSinceLastTick;

    private enum Phase {
        AWAITING_SSC,
        /** The GGSN has repeated all that it will, but not all of it is stored. */
        CONCLUDING,
        DONE
    }

    public StateSynchronizer(HandleServices services, ReportClock reportClock) {
        this.services = services;
        this.reportClock = reportClock;
        unrepeated = new UnrepeatedHandles(services);
        failed = new FailedRepeats(services.channel());
    }

    public void start() {
        enter(Phase.AWAITING_SSC);
        deadline = services.clock().instant().plus(services.pepGrace());
        services.channel().send(new GoMessage.SynchronizeRequest(null));
    }

    /** Whether a request that arrives now may be a repeat. On a handle that the GGSN has deleted, it is a new one. */
    boolean expectsRepeat(Handle handle) {
        return phase == Phase.AWAITING_SSC ? !unrepeated.isDeleted(handle) : hasFailed(handle);
    }

    boolean hasFailed(Handle handle) {
        return failed.contains(handle);
    }

    /** Notes a repeat, and returns the reports that came ahead of it. */
    Collection<HandleInput> repeated(Handle handle) {
        undecided.add(handle);
        repeatedSinceLastTick = true;
        return unrepeated.takeReports(handle);
    }

    /** Takes a report or DRQ for a handle that this connection does not know. It may be one of an older connection. */
    void onUnknownHandle(Handle handle, HandleInput input) {
        if (phase != Phase.DONE) {
            unrepeated.add(handle, input);
        }
        if (input.deletes()) {
            failed.remove(handle, services.clock().instant());
        }
    }

    void decided(Handle handle) {
        undecided.remove(handle);
        failed.remove(handle, services.clock().instant());
        finishIfAllDecided();
    }

    /** A repeat has been answered with an Error, because the store failed. */
    void rejected(Handle handle) {
        undecided.remove(handle);
        failed.add(handle);
    }

    /** The GGSN has sent SSC. */
    public void complete() {
        if (phase == Phase.AWAITING_SSC) {
            enter(Phase.CONCLUDING);
            finishIfAllDecided();
        }
    }

    public void tick() {
        Instant now = services.clock().instant();
        if (now.isAfter(deadline)) {
            complete(); // The older connections have ended by now, so there is no more to wait for.
        }
        if (undecided.isEmpty() && services.store().isReachable()) {
            if (phase != Phase.AWAITING_SSC) {
                failed.askIfDue(now);
                finishIfAllDecided();
            } else if (unrepeated.hasDeletes() && !repeatedSinceLastTick) {
                // The search reads every session not yet repeated, so it waits for SSC or for a lull.
                unrepeated.storeDeletes(this::finishIfAllDecided);
            }
        }
        repeatedSinceLastTick = false;
    }

    private void finishIfAllDecided() {
        if (phase != Phase.CONCLUDING || !undecided.isEmpty() || !failed.isEmpty()) {
            return;
        }
        if (unrepeated.hasDeletes()) {
            unrepeated.storeDeletes(this::finishIfAllDecided);
            return;
        }
        enter(Phase.DONE);
        services.store().endOlderConnections();
    }

    private void enter(Phase next) {
        phase = next;
        reportClock.setSynchronizing(next == Phase.AWAITING_SSC);
        if (next == Phase.DONE) {
            unrepeated.clear();
        }
    }
}
