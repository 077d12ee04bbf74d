package io.sluice.pdf.handles;

import io.sluice.go.GoMessage;
import io.sluice.pdf.PdfServices;
import java.time.Instant;

/**
 * Resynchronizes a GGSN that has reconnected with decisions still installed (RFC 2748 3.5). The PDF sends SSQ, and the
 * GGSN repeats its requests and then sends SSC. Bearers that were not repeated count as deleted. So if any repeat could
 * not be decided, the whole round is run again.
 */
public final class StateSynchronizer {
    private final PepChannel channel;
    private final PdfServices services;

    private Phase phase = Phase.DONE;
    private Instant deadline = Instant.MAX;
    private int undecided;
    private boolean mustRepeat;

    private enum Phase {
        AWAITING_SSC,
        CONCLUDING,
        DONE
    }

    public StateSynchronizer(PepChannel channel, PdfServices services) {
        this.channel = channel;
        this.services = services;
    }

    public void start() {
        phase = Phase.AWAITING_SSC;
        deadline = services.clock().instant().plus(services.timers().pepGrace());
        mustRepeat = false;
        channel.send(new GoMessage.SynchronizeRequest(null));
    }

    /** Whether a request that arrives now may be a repeat. */
    boolean isRunning() {
        return phase == Phase.AWAITING_SSC;
    }

    void requested() {
        undecided++;
    }

    void decided() {
        undecided--;
        finishIfAllDecided();
    }

    void rejected() {
        mustRepeat = true;
        undecided--;
    }

    public void complete() {
        if (phase == Phase.AWAITING_SSC) {
            phase = Phase.CONCLUDING;
            finishIfAllDecided();
        }
    }

    public void tick() {
        if (phase == Phase.AWAITING_SSC && services.clock().instant().isAfter(deadline)) {
            phase = Phase.DONE; // The older connections have ended by now.
        }
        if (phase == Phase.CONCLUDING && undecided == 0 && services.redis().isReachable()) {
            if (mustRepeat) {
                start();
            } else {
                finishIfAllDecided();
            }
        }
    }

    private void finishIfAllDecided() {
        if (phase == Phase.CONCLUDING && undecided == 0 && !mustRepeat) {
            phase = Phase.DONE;
            // Should this fail, the older connections end anyway when their grace runs out.
            services.connections().endOlder(channel.id(), services.clock().instant());
        }
    }
}
