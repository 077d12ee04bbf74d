package io.sluice.pdf.telemetry;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.sluice.go.Authorization;
import io.sluice.go.Decision;
import io.sluice.go.Direction;
import io.sluice.go.DirectionPolicy;
import io.sluice.go.Gate;
import io.sluice.go.QosClass;
import io.sluice.go.Refusal;
import io.sluice.pdf.decision.OutgoingDecision;
import io.sluice.service.metrics.LatencyTimers;
import io.sluice.session.Labels;
import io.sluice.session.RevocationReason;
import java.time.Clock;
import java.time.Duration;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The PDF's meters. All exist from start-up, and each gauge counts only this replica's connections. */
public final class PdfMetrics {
    private final MeterRegistry meters;
    /** By outcome, then by reason. */
    private final Map<String, Map<String, Counter>> decisions = new HashMap<>();

    private final Map<ConnectionEnd, Counter> ends = new EnumMap<>(ConnectionEnd.class);
    private final Map<QosClass, Load> loads = new EnumMap<>(QosClass.class);
    private final LongAdder connections = new LongAdder();
    private final Timer decisionLatency;
    private final Timer pushLatency;
    private final Timer timerLag;
    private final Counter shed;
    private final Counter failures;

    /** Why a connection was refused or ended. */
    public enum ConnectionEnd {
        /** The GGSN closed it, or the network did. */
        CLOSED,
        KEEP_ALIVE,
        REPLACED,
        MALFORMED,
        UNAUTHORIZED,
        OPEN_TIMEOUT,
        LIMIT,
        STORE_UNAVAILABLE,
        SHUTDOWN
    }

    /** The sums over the bearers of one class. */
    private record Load(LongAdder bearers, LongAdder openGates, LongAdder uplink, LongAdder downlink) {}

    public PdfMetrics(MeterRegistry meters) {
        this.meters = meters;
        outcome(
                "authorize",
                Stream.of(
                        OutgoingDecision.REQUEST, OutgoingDecision.RESYNCHRONIZATION, OutgoingDecision.SESSION_CHANGE));
        outcome("gates", Stream.of(OutgoingDecision.SESSION_CHANGE));
        outcome("ended", Stream.of(OutgoingDecision.RESYNCHRONIZATION));
        outcome("refuse", Stream.of(Refusal.values()).map(Refusal::pibName));
        outcome(
                "revoke",
                Stream.concat(
                        Stream.of(OutgoingDecision.REFUSED),
                        Stream.of(RevocationReason.values()).map(RevocationReason::label)));
        outcome(
                "error",
                Stream.of(OutgoingDecision.MALFORMED, OutgoingDecision.STORE_UNAVAILABLE, OutgoingDecision.OVERLOAD));
        for (ConnectionEnd end : ConnectionEnd.values()) {
            String reason = Labels.of(end);
            ends.put(
                    end,
                    Counter.builder("sluice.ggsn.disconnections")
                            .description("COPS connections refused or ended")
                            .tag("reason", reason)
                            .register(meters));
        }
        for (QosClass qosClass : QosClass.values()) {
            String name = qosClass.name();
            String rate = "Bit/s authorized and in force";
            loads.put(
                    qosClass,
                    new Load(
                            gauge("sluice.bearers", "Bearers in force", "class", name),
                            gauge("sluice.gates.open", "Open gates", "class", name),
                            gauge("sluice.authorized.bit.rate", rate, "class", name, "direction", "uplink"),
                            gauge("sluice.authorized.bit.rate", rate, "class", name, "direction", "downlink")));
        }
        Gauge.builder("sluice.ggsn.connections", connections::sum)
                .description("Open COPS connections")
                .register(meters);
        decisionLatency = LatencyTimers.timer("sluice.decision.latency", "From a GGSN's request to its decision")
                .register(meters);
        pushLatency = LatencyTimers.timer("sluice.push.latency", "From a REST write to the decision it causes")
                .register(meters);
        timerLag = LatencyTimers.timer("sluice.timer.lag", "From a deadline to its being taken up")
                .register(meters);
        failures = Counter.builder("sluice.decision.failures")
                .description("Decisions that a GGSN did not carry out, or did not report on in time")
                .register(meters);
        shed = Counter.builder("sluice.shed")
                .description("Work refused because the service was full")
                .tag("kind", "request")
                .register(meters);
    }

    /** The name of a kind of decision in metrics and logs. */
    public static String outcome(OutgoingDecision outgoing) {
        Decision decision = outgoing.decision();
        if (decision instanceof Decision.Authorize) {
            return "authorize";
        } else if (decision instanceof Decision.ChangeGates) {
            return "gates";
        } else if (decision instanceof Decision.Refuse) {
            return outgoing.reason().equals(OutgoingDecision.RESYNCHRONIZATION) ? "ended" : "refuse";
        }
        return decision instanceof Decision.Revoke ? "revoke" : "error";
    }

    /** Counts a decision sent for an input that arrived at the given {@link System#nanoTime}. */
    public void sent(OutgoingDecision outgoing, long arrived, Clock clock) {
        requireNonNull(requireNonNull(decisions.get(outcome(outgoing))).get(outgoing.reason()))
                .increment();
        if (outgoing.solicited()) {
            decisionLatency.record(System.nanoTime() - arrived, TimeUnit.NANOSECONDS);
        } else if (outgoing.changedAt() != null) {
            pushLatency.record(
                    Math.max(0, clock.millis() - outgoing.changedAt().toEpochMilli()), TimeUnit.MILLISECONDS);
        }
        if (outgoing.reason().equals(OutgoingDecision.OVERLOAD)) {
            shed.increment();
        }
    }

    /** A bearer's authorization in force went from one to the other. */
    public void enforced(@Nullable Authorization before, @Nullable Authorization after) {
        if (!Objects.equals(before, after)) {
            add(before, -1);
            add(after, 1);
        }
    }

    public void decisionFailed() {
        failures.increment();
    }

    public void connections(int change) {
        connections.add(change);
    }

    public void ended(ConnectionEnd end) {
        requireNonNull(ends.get(end)).increment();
    }

    public void callLost(String network, boolean enforced) {
        Counter.builder("sluice.network.lost.calls")
                .description("Calls that were ended after losing their bearers; with enforced false they went on")
                .tags("network", network, "enforced", String.valueOf(enforced))
                .register(meters)
                .increment();
    }

    public void timerTaken(Duration lag) {
        timerLag.record(lag);
    }

    private void add(@Nullable Authorization authorization, int sign) {
        if (authorization == null) {
            return;
        }
        Load load = requireNonNull(loads.get(authorization.directions().get(0).qosClass()));
        load.bearers().add(sign);
        for (DirectionPolicy direction : authorization.directions()) {
            (direction.direction() == Direction.UPLINK ? load.uplink() : load.downlink())
                    .add(sign * direction.bitRate());
            for (Gate gate : direction.gates()) {
                if (gate.open()) {
                    load.openGates().add(sign);
                }
            }
        }
    }

    private void outcome(String outcome, Stream<String> reasons) {
        decisions.put(
                outcome,
                reasons.collect(Collectors.toMap(
                        reason -> reason,
                        reason -> Counter.builder("sluice.decisions")
                                .description("Decisions sent to GGSNs")
                                .tags("outcome", outcome, "reason", reason)
                                .register(meters))));
    }

    private LongAdder gauge(String name, String description, String... tags) {
        LongAdder value = new LongAdder();
        Gauge.builder(name, value::sum).description(description).tags(tags).register(meters);
        return value;
    }
}
