package io.sluice.standalone.bench;

import io.sluice.ggsn.Ggsn;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.HdrHistogram.Histogram;

/** Bearer lives (REQ, DEC, RPT, DRQ) on one connection, over a number of live sessions. Each method is one round. */
final class Lives implements AutoCloseable {
    /** A second: slow enough that each request finds the PDF idle. */
    static final double ONE_AT_A_TIME = 1000;

    private final Rig rig;
    private final LiveSessions sessions;
    private final Duration leadIn;

    Lives(Rig rig, int count) {
        this.rig = rig;
        sessions = new LiveSessions(rig, count);
        leadIn = rig.round.dividedBy(4);
    }

    /** Every life adds to its session's history, which a real call's one bearer does not. */
    Lives onNewSessions() {
        sessions.renew();
        return this;
    }

    void warmUp() {
        rig.warmUp("bearer lives", () -> {
            at(onNewSessions().peak() / 2);
            medianAlone();
        });
    }

    /** Lives a second. */
    double peak() {
        return connected(ggsn -> {
            Load.saturate(rig.loop, Load.WINDOW, leadIn, () -> life(ggsn));
            return Load.saturate(rig.loop, Load.WINDOW, rig.round, () -> life(ggsn));
        });
    }

    /** REQ to DEC at a fixed rate. */
    Histogram at(double perSecond) {
        return connected(ggsn -> {
            Load.pace(rig.loop, perSecond, leadIn, () -> life(ggsn));
            return Load.pace(rig.loop, perSecond, rig.round, () -> life(ggsn));
        });
    }

    /** The median REQ to DEC, in microseconds. */
    double medianAlone() {
        try (BareGgsn ggsn = new BareGgsn(rig.deployment)) {
            return Load.medianAlone(ONE_AT_A_TIME, rig.round, () -> ggsn.life(sessions.nextBindings()));
        }
    }

    @Override
    public void close() {
        sessions.discard();
    }

    private <T> T connected(Function<Ggsn, T> round) {
        try (Ggsn ggsn = rig.connect(rig.ggsn())) {
            return round.apply(ggsn);
        }
    }

    /** Completes on the decision; the report and the delete follow it at once. */
    private CompletableFuture<?> life(Ggsn ggsn) {
        return ggsn.activate(sessions.nextBindings())
                .thenAccept(context -> Handset.checked(context, Handset.GATES).deactivate());
    }
}
