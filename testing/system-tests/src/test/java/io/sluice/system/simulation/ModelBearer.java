package io.sluice.system.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.go.Authorization;
import io.sluice.go.Binding;
import io.sluice.go.Direction;
import io.sluice.go.DirectionPolicy;
import io.sluice.go.FlowId;
import io.sluice.go.Gate;
import io.sluice.go.Octets;
import io.sluice.go.QosClass;
import io.sluice.go.Refusal;
import io.sluice.session.TimerDurations;
import io.sluice.system.simulation.ModelCall.Entitlement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;

/** One bearer as the rules describe it, sharing no code with the PDF. */
final class ModelBearer {
    final List<Binding> bindings;
    final List<Hold> holds = new ArrayList<>();
    boolean ended;

    /** One flow on the bearer. */
    static final class Hold {
        ModelCall call;
        FlowId flow;
        int life;
        boolean live = true;
        /** What it is to have installed; null for nothing. */
        Entitlement entitlement;

        Instant removed;
        Instant released;
    }

    /** What a GGSN should hold, in a form that is easy to compare. */
    record Holding(QosClass qosClass, long uplink, long downlink, Map<String, Boolean> gates) {
        static Holding of(Authorization authorization) {
            Map<String, Boolean> gates = new TreeMap<>();
            Map<Direction, Long> rates = new EnumMap<>(Direction.class);
            for (DirectionPolicy policy : authorization.directions()) {
                rates.put(policy.direction(), policy.bitRate());
                policy.gates()
                        .forEach(gate -> assertThat(gates.put(name(policy.direction(), gate), gate.open()))
                                .as("a filter appears once")
                                .isNull());
            }
            return new Holding(
                    authorization.directions().get(0).qosClass(),
                    rates.get(Direction.UPLINK),
                    rates.get(Direction.DOWNLINK),
                    gates);
        }

        static String name(Direction direction, Gate gate) {
            return direction + " " + gate.filter().destination().address().getHostAddress() + " "
                    + gate.filter().destinationPorts().min();
        }
    }

    ModelBearer(List<Binding> bindings, Function<Octets, ModelCall> calls) {
        this.bindings = bindings;
        for (Binding binding : bindings) {
            for (FlowId flow : binding.flows()) {
                Hold hold = new Hold();
                hold.call = calls.apply(binding.token());
                hold.flow = flow;
                hold.life = hold.call.life(flow.component());
                hold.entitlement = hold.call.entitlement(flow);
                holds.add(hold);
            }
        }
    }

    /** The reason for which the rules refuse these bindings; null if they do not. */
    static Refusal refusal(List<Binding> bindings, ModelBearer modified, Function<Octets, ModelCall> calls) {
        List<ModelCall> asked =
                bindings.stream().map(binding -> calls.apply(binding.token())).toList();
        if (asked.stream().anyMatch(call -> call.released)
                || (modified != null
                        && (modified.ended || modified.holds.stream().noneMatch(hold -> asked.contains(hold.call))))) {
            return Refusal.NO_CORRESPONDING_SESSION;
        }
        if (asked.stream().anyMatch(call -> !call.answered())) {
            return Refusal.AUTHORIZATION_FAILURE;
        }
        if (bindings.stream()
                .anyMatch(binding -> binding.flows().stream()
                        .anyMatch(flow -> calls.apply(binding.token()).life(flow.component()) < 0))) {
            return Refusal.NO_CORRESPONDING_SESSION;
        }
        for (Binding binding : bindings) {
            long grouped = calls.apply(binding.token()).groups.isEmpty()
                    ? 0
                    : binding.flows().stream()
                            .filter(flow -> flow.component() == 1)
                            .count();
            if (grouped > 0 && (grouped < binding.flows().size() || bindings.size() > 1)) {
                return Refusal.INVALID_BUNDLING;
            }
        }
        return null;
    }

    /** Follows a change of one call. {@code confirming} says that the change picked one fork. */
    void follow(ModelCall call, boolean confirming, Instant now) {
        for (Hold hold : holds) {
            if (call.revoked && hold.call.id.equals(call.id) && hold.released != null) {
                hold.released = Instant.EPOCH; // The operator names an id, and so reaches its earlier sessions too.
            }
            if (hold.call != call || hold.released != null) {
                continue;
            }
            if (call.released) {
                hold.released = call.revoked ? Instant.EPOCH : now;
                hold.live = false;
            } else if (call.answered() && call.life(hold.flow.component()) == hold.life) {
                hold.live = true;
                hold.removed = null;
                hold.entitlement = call.entitlement(hold.flow);
                continue;
            } else if (call.answered() && hold.live) {
                hold.live = false;
                hold.removed = now;
                hold.entitlement = confirming ? null : hold.entitlement;
            }
            hold.entitlement = hold.entitlement == null ? null : hold.entitlement.closed();
        }
    }

    /** Applies the timers that have run out. */
    void age(TimerDurations timers, Instant now) {
        Predicate<Hold> over = hold -> hold.released != null
                && !hold.released.plus(timers.sessionRelease()).isAfter(now);
        ended |= holds.stream()
                .anyMatch(hold -> hold.removed != null
                        && !hold.removed.plus(timers.mediaRemoval()).isAfter(now)
                        && !(over.test(hold)
                                && hold.released
                                        .plus(timers.sessionRelease())
                                        .isBefore(hold.removed.plus(timers.mediaRemoval()))));
        ended |= holds.stream().anyMatch(over) && holds.stream().allMatch(hold -> hold.released != null);
        holds.removeIf(over);
        ended |= holds.stream().allMatch(hold -> hold.entitlement == null);
    }

    /** After a reconnection only what is live is installed again. */
    void repeated() {
        holds.stream().filter(hold -> !hold.live).forEach(hold -> hold.entitlement = null);
        ended |= holds.stream().noneMatch(hold -> hold.live);
    }

    boolean sharesAFlowWith(ModelBearer other) {
        return holds.stream()
                .anyMatch(mine -> mine.live
                        && other.holds.stream()
                                .anyMatch(theirs ->
                                        theirs.live && mine.call == theirs.call && mine.flow.equals(theirs.flow)));
    }

    Holding holding() {
        List<Entitlement> parts = holds.stream()
                .map(hold -> hold.entitlement)
                .filter(Objects::nonNull)
                .toList();
        Map<String, Boolean> gates = new TreeMap<>();
        parts.forEach(part -> part.gates().forEach((gate, open) -> gates.merge(gate, open, Boolean::logicalOr)));
        return new Holding(
                parts.stream()
                        .map(Entitlement::qosClass)
                        .min(Comparator.naturalOrder())
                        .orElse(null),
                parts.stream().mapToLong(Entitlement::uplink).sum(),
                parts.stream().mapToLong(Entitlement::downlink).sum(),
                gates);
    }
}
