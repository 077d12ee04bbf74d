package io.sluice.pdf.handles;

import io.sluice.go.GoMessage;
import io.sluice.pdf.Backend;
import io.sluice.pdf.cops.Wire;
import io.sluice.session.Link;
import java.time.Instant;

/**
 * SSQ to SSC for a GGSN that came back holding decisions (RFC 2748 3.5). Bearers it has not repeated by the end count as
 * deleted, so a round in which any request went unanswered is run again instead of ended.
 */
public final class Resynchronization {
    private final Wire wire;
    private final Backend backend;
    private final Link link;
    private Phase phase = Phase.DONE;
    private Instant deadline = Instant.MAX;
    private int undecided;
    private boolean spoiled;

    private enum Phase {
        AWAITING_SSC,
        CONCLUDING,
        DONE
    }

    public Resynchronization(Wire wire, Backend backend, Link link) {
        this.wire = wire;
        this.backend = backend;
        this.link = link;
    }

    public void start() {
        phase = Phase.AWAITING_SSC;
        deadline = backend.clock().instant().plus(backend.timers().pepGrace());
        spoiled = false;
        wire.send(new GoMessage.SynchronizeRequest(null));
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
        conclude();
    }

    void turnedAway() {
        spoiled = true;
        undecided--;
    }

    public void complete() {
        if (phase == Phase.AWAITING_SSC) {
            phase = Phase.CONCLUDING;
            conclude();
        }
    }

    public void tick() {
        if (phase == Phase.AWAITING_SSC && backend.clock().instant().isAfter(deadline)) {
            phase = Phase.DONE; // The older connections have ended by now.
        }
        if (phase == Phase.CONCLUDING && undecided == 0 && backend.redis().isReachable()) {
            if (spoiled) {
                start();
            } else {
                conclude();
            }
        }
    }

    private void conclude() {
        if (phase == Phase.CONCLUDING && undecided == 0 && !spoiled) {
            phase = Phase.DONE;
            // Should this fail, the older connections end anyway when their grace runs out.
            backend.links().endOlder(link, backend.clock().instant());
        }
    }
}
