package io.sluice.standalone.bench;

import io.sluice.ggsn.Ggsn;
import io.sluice.standalone.bench.Report.Goal;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;

/** Bearer lives (REQ, DEC, RPT, DRQ) on one connection: how many, how soon, and beside what. */
final class BearerMeasures implements AutoCloseable {
    static final int WINDOW = 512;
    /** The GGSN's messages in a life. */
    private static final int MESSAGES = 3;
    /** Slow enough that each request finds the PDF idle. */
    private static final double ONE_AT_A_TIME = 1000;

    private static final int IDLE_CONNECTIONS = 1000;
    private static final int ROUNDS = 3;

    private final Rig rig;
    private final Report report;
    private final int count;
    private final LiveSessions sessions;
    private boolean warm;

    BearerMeasures(Rig rig, Report report, int count) {
        this.rig = rig;
        this.report = report;
        this.count = count;
        sessions = new LiveSessions(rig);
    }

    void lives() {
        double lives = with(count, this::peak);
        report.add("Bearer lives", lives, "/s");
        report.compare(
                "Bearer lives x 3",
                lives * MESSAGES,
                "/s",
                "redis-benchmark",
                rig.isLocal() ? new BareRedis(rig).scriptsASecond() : null,
                Goal.atLeast(0.2));
    }

    void latency() {
        double median = with(count, this::medianAlone);
        report.compare(
                "REQ to DEC, one at a time, median",
                median,
                "us",
                "Redis GET",
                rig.isLocal() ? new BareRedis(rig).medianGet(ONE_AT_A_TIME) : null,
                Goal.atMost(6));
        Histogram loaded = with(count, ggsn -> {
            double half = peak(ggsn) / 2;
            rig.progress.show(String.format("REQ to DEC at %,.0f a second", half));
            return Load.pace(rig.loop, half, rig.length, () -> life(ggsn));
        });
        report.tail("REQ to DEC at half load", loaded);
    }

    void besideIdleConnections() {
        double before = with(count, this::peak);
        rig.progress.show("opening " + IDLE_CONNECTIONS + " idle connections");
        List<Ggsn> idle = IntStream.range(0, IDLE_CONNECTIONS)
                .mapToObj(i -> rig.connect(rig.ggsn().pepId("sluice-idle-" + i)))
                .toList();
        double beside = with(count, this::peak);
        idle.forEach(Ggsn::close);
        double without = (before + with(count, this::peak)) / 2;
        report.compare("Bearer lives beside 1,000 idle GGSNs", beside, "/s", "none", without, Goal.atLeast(0.9));
    }

    void withTenTimesTheSessions() {
        double fewLives = with(count, this::peak);
        double fewMedian = with(count, this::medianAlone);
        String many = String.format(" with %,d sessions", 10 * count);
        String few = String.format("%,d", count);
        report.compare("Bearer lives" + many, with(10 * count, this::peak), "/s", few, fewLives, Goal.atLeast(0.8));
        report.compare(
                "REQ to DEC median" + many,
                with(10 * count, this::medianAlone),
                "us",
                few,
                fewMedian,
                Goal.atMost(1.2));
        sessions.discard();
    }

    @Override
    public void close() {
        sessions.discard();
    }

    /** Each measure gets new sessions, since every life adds to its session's history. */
    private <T> T with(int live, Function<Ggsn, T> measure) {
        try (Ggsn ggsn = rig.connect(rig.ggsn())) {
            sessions.growTo(live);
            if (!warm) {
                rig.warmUp("bearer lives", () -> {
                    Load.saturate(rig.loop, WINDOW, rig.length.dividedBy(2), () -> life(ggsn));
                    Load.pace(rig.loop, ONE_AT_A_TIME, rig.length.dividedBy(10), () -> life(ggsn));
                    sessions.renew();
                });
                warm = true;
            } else if (live == count) {
                sessions.renew();
            }
            // Loading sessions leaves garbage, and has the compiler throw away some of its work.
            Load.saturate(rig.loop, WINDOW, rig.length.dividedBy(2), () -> life(ggsn));
            return measure.apply(ggsn);
        }
    }

    /** The median of a few rounds. */
    private double peak(Ggsn ggsn) {
        rig.progress.show("bearer lives at full load");
        double[] rounds = IntStream.range(0, ROUNDS)
                .mapToDouble(round -> Load.saturate(rig.loop, WINDOW, rig.length.dividedBy(ROUNDS), () -> life(ggsn)))
                .sorted()
                .toArray();
        return rounds[ROUNDS / 2];
    }

    private double medianAlone(Ggsn ggsn) {
        rig.progress.show("REQ to DEC, one at a time");
        Histogram nanos = Load.histogram();
        Load.pace(rig.loop, ONE_AT_A_TIME, rig.length, () -> {
            long sent = System.nanoTime();
            return life(ggsn).thenRun(() -> nanos.recordValue(System.nanoTime() - sent));
        });
        return Load.micros(nanos, 50);
    }

    /** Completes on the decision; the report and the delete follow it at once. */
    private CompletableFuture<?> life(Ggsn ggsn) {
        return ggsn.activate(sessions.nextBindings())
                .thenAccept(context -> Handset.checked(context, Handset.GATES).deactivate());
    }
}
