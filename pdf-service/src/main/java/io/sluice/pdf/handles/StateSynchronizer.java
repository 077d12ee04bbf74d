package io.sluice.pdf.handles;

import io.sluice.go.GoMessage;
import io.sluice.pdf.PdfServices;
import io.sluice.pdf.cops.CopsChannel;
import io.sluice.session.ConnectionId;
import java.time.Instant;

/**
 * SSQ to SSC for a GGSN that came back holding decisions (RFC 2748 3.5). Bearers it has not repeated by the end count as
 * deleted, so a round in which any request went unanswered is run again instead of ended.
 */
public final class StateSynchronizer {
    private final CopsChannel cops;
    private final PdfServices services;
    private final ConnectionId connection;
    private Phase phase = Phase.DONE;
    private Instant deadline = Instant.MAX;
    private int undecided;
    private boolean mustRepeat;

    private enum Phase {
        AWAITING_SSC,
        CONCLUDING,
        DONE
    }

    public StateSynchronizer(CopsChannel cops, PdfServices services, ConnectionId connection) {
        this.cops = cops;
        this.services = services;
        this.connection = connection;
    }

    public void start() {
        phase = Phase.AWAITING_SSC;
        deadline = services.clock().instant().plus(services.timers().pepGrace());
        mustRepeat = false;
        cops.send(new GoMessage.SynchronizeRequest(null));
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
            services.connections().endOlder(connection, services.clock().instant());
        }
    }
}
