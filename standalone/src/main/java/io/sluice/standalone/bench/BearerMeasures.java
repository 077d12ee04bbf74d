package io.sluice.standalone.bench;

import io.sluice.ggsn.Ggsn;
import io.sluice.standalone.bench.Report.Goal;
import io.sluice.standalone.cli.CommandException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;

/** How many {@link Lives} there can be, how soon each is decided, and beside what. */
final class BearerMeasures implements AutoCloseable {
    /** The GGSN's messages in a life. */
    private static final int MESSAGES = 3;

    private static final int IDLE_CONNECTIONS = 1000;

    private final Rig rig;
    private final Report report;
    private final int count;
    private final Lives lives;
    private boolean warm;

    BearerMeasures(Rig rig, Report report, int count) {
        this.rig = rig;
        this.report = report;
        this.count = count;
        lives = new Lives(rig, count);
    }

    void lives() {
        begin("bearer lives at full load");
        Pair messages = Pair.ofRounds(() -> new Pair(
                MESSAGES * lives.onNewSessions().peak(), rig.isLocal() ? new BareRedis(rig).scriptsASecond() : null));
        report.add("Bearer lives", messages.value() / MESSAGES, "/s");
        report.compare("Bearer lives x 3", messages, "/s", "redis-benchmark", Goal.atLeast(0.2));
    }

    void latency() {
        begin("REQ to DEC, one at a time");
        lives.onNewSessions();
        Pair median = Pair.ofRounds(() -> new Pair(
                lives.medianAlone(), rig.isLocal() ? new BareRedis(rig).medianGet(Lives.ONE_AT_A_TIME) : null));
        report.compare("REQ to DEC, one at a time, median", median, "us", "Redis GET", Goal.atMost(6));

        begin("bearer lives at full load");
        double half = Pair.ofRounds(() -> new Pair(lives.onNewSessions().peak(), null))
                        .value()
                / 2;
        begin(String.format("REQ to DEC at %,.0f a second", half));
        Histogram nanos = Load.histogram();
        IntStream.range(0, Pair.ROUNDS)
                .forEach(round -> nanos.add(lives.onNewSessions().at(half)));
        report.tail("REQ to DEC at half load", nanos);
    }

    void besideIdleConnections() {
        begin("bearer lives with and without idle connections");
        Pair peak = Pair.ofRounds(() -> {
            double without = lives.onNewSessions().peak();
            List<Ggsn> idle = IntStream.range(0, IDLE_CONNECTIONS)
                    .mapToObj(i -> rig.connect(rig.ggsn().pepId("sluice-idle-" + i)))
                    .toList();
            double beside = lives.onNewSessions().peak();
            idle.forEach(Ggsn::close);
            return new Pair(beside, without);
        });
        report.compare("Bearer lives beside 1,000 idle GGSNs", peak, "/s", "none", Goal.atLeast(0.9));
    }

    /** The many sessions are in a second deployment, so that the two can take turns. */
    void withTenTimesTheSessions(Supplier<Rig> another) {
        String many = String.format(" with %,d sessions", 10 * count);
        begin("loading a second deployment" + many);
        List<Pair> peaks = new ArrayList<>();
        List<Pair> medians = new ArrayList<>();
        try (Rig second = another.get()) {
            if (new BareRedis(second).isTheRedisOf(rig)) {
                throw new CommandException("The part million needs two Redis servers, so it takes only embedded ones.");
            }
            Lives crowded = new Lives(second, 10 * count).onNewSessions();
            begin("bearer lives" + many);
            for (int round = 0; round < Pair.ROUNDS; round++) {
                lives.onNewSessions();
                medians.add(new Pair(crowded.medianAlone(), lives.medianAlone()));
                peaks.add(new Pair(crowded.peak(), lives.peak()));
            }
        }
        String few = String.format("%,d", count);
        report.compare("Bearer lives" + many, Pair.middle(peaks.stream()), "/s", few, Goal.atLeast(0.8));
        report.compare("REQ to DEC median" + many, Pair.middle(medians.stream()), "us", few, Goal.atMost(1.2));
    }

    @Override
    public void close() {
        lives.close();
    }

    private void begin(String step) {
        if (!warm) {
            lives.warmUp();
            warm = true;
        }
        rig.progress.show(step);
    }
}
