package io.sluice.pdf.handles;

import io.sluice.go.GoMessage;
import io.sluice.go.Handle;
import io.sluice.pdf.PdfServices;
import io.sluice.pdf.decision.HandleInput;
import java.time.Instant;
import java.util.Collection;

/**
 * Resynchronizes a GGSN that has reconnected with decisions still installed (RFC 2748 3.5). The PDF sends SSQ, and the
 * GGSN repeats its requests and then sends SSC. Bearers that were not repeated count as deleted. So if any repeat could
 * not be decided, the whole round is run again.
 */
public final class StateSynchronizer {
    private final PepChannel channel;
    private final PdfServices services;
    private final ReportClock reportClock;
    private final UnrepeatedHandles unrepeated;
    private Phase phase = Phase.DONE;
    private Instant deadline = Instant.MAX;
    private int undecided;
    private boolean mustRepeat;
    private boolean repeatedSinceLastTick;

    private enum Phase {
        AWAITING_SSC,
        CONCLUDING,
        DONE
    }

    public StateSynchronizer(PepChannel channel, PdfServices services, ReportClock reportClock) {
        this.channel = channel;
        this.services = services;
        this.reportClock = reportClock;
        unrepeated = new UnrepeatedHandles(channel, services);
    }

    public void start() {
        enter(Phase.AWAITING_SSC);
        deadline = services.clock().instant().plus(services.timers().pepGrace());
        mustRepeat = false;
        channel.send(new GoMessage.SynchronizeRequest(null));
    }

    /** Whether a request that arrives now may be a repeat. On a handle that the GGSN has deleted, it is a new one. */
    boolean expectsRepeat(Handle handle) {
        return phase == Phase.AWAITING_SSC && !unrepeated.isDeleted(handle);
    }

    /** Notes a repeat, and returns the reports that came ahead of it. */
    Collection<HandleInput> repeated(Handle handle) {
        undecided++;
        repeatedSinceLastTick = true;
        return unrepeated.takeReports(handle);
    }

    /** Takes a report or DRQ for a handle that this connection does not know. It may be one of an older connection. */
    void onUnknownHandle(Handle handle, HandleInput input) {
        if (phase != Phase.DONE) {
            unrepeated.add(handle, input);
        }
    }

    void decided() {
        undecided--;
        finishIfAllDecided();
    }

    void rejected() {
        mustRepeat = true;
        undecided--;
    }

    /** The GGSN has sent SSC. */
    public void complete() {
        if (phase == Phase.AWAITING_SSC) {
            enter(Phase.CONCLUDING);
            finishIfAllDecided();
        }
    }

    public void tick() {
        if (phase == Phase.AWAITING_SSC && services.clock().instant().isAfter(deadline)) {
            enter(Phase.DONE); // The older connections have ended by now.
        }
        if (undecided == 0 && services.redis().isReachable()) {
            if (phase == Phase.CONCLUDING && mustRepeat) {
                start();
            } else if (phase == Phase.CONCLUDING) {
                finishIfAllDecided();
            } else if (unrepeated.hasDeletes() && !repeatedSinceLastTick) {
                // The search reads every session not yet repeated, so it waits for SSC or for a lull.
                unrepeated.storeDeletes(this::finishIfAllDecided);
            }
        }
        repeatedSinceLastTick = false;
    }

    private void finishIfAllDecided() {
        if (phase != Phase.CONCLUDING || undecided > 0 || mustRepeat) {
            return;
        }
        if (unrepeated.hasDeletes()) {
            unrepeated.storeDeletes(this::finishIfAllDecided);
            return;
        }
        enter(Phase.DONE);
        // Should this fail, the older connections end anyway when their grace runs out.
        services.connections().endOlder(channel.id(), services.clock().instant());
    }

    private void enter(Phase next) {
        phase = next;
        reportClock.setSynchronizing(next == Phase.AWAITING_SSC);
        if (next == Phase.DONE) {
            unrepeated.clear();
        }
    }
}
