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
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One bearer as the rules describe it, sharing no code with the PDF. */
final class ModelBearer {
    final List<Binding> bindings;
    final List<ModelFlow> flows = new ArrayList<>();
    boolean ended;

    /** What the GGSN falls back to if it fails the request that this bearer stands for. */
    private ModelBearer replaced;
    /** The requests that the GGSN has failed since it took this one. The PDF may not know that yet. */
    private final List<ModelBearer> failed = new ArrayList<>();

    /** One flow on the bearer. */
    static final class ModelFlow {
        ModelCall call;
        FlowId flow;
        int generation;
        boolean live = true;
        /** What it is to have installed; null for nothing. */
        Entitlement entitlement;

        Instant removed;
        Instant released;
    }

    /** What a GGSN should hold, in a form that is easy to compare. */
    record InstalledPolicy(QosClass qosClass, long uplink, long downlink, Map<String, Boolean> gates) {
        static InstalledPolicy of(Authorization authorization) {
            Map<String, Boolean> gates = new TreeMap<>();
            Map<Direction, Long> rates = new EnumMap<>(Direction.class);
            for (DirectionPolicy policy : authorization.directions()) {
                rates.put(policy.direction(), policy.bitRate());
                policy.gates()
                        .forEach(gate -> assertThat(gates.put(name(policy.direction(), gate), gate.open()))
                                .as("a filter appears once")
                                .isNull());
            }
            return new InstalledPolicy(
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
                ModelFlow held = new ModelFlow();
                held.call = calls.apply(binding.token());
                held.flow = flow;
                held.generation = held.call.generation(flow.component());
                held.entitlement = held.call.entitlement(flow);
                flows.add(held);
            }
        }
    }

    /** The reason for which the rules refuse these bindings; null if they do not. */
    static Refusal refusal(List<Binding> bindings, ModelBearer modified, Function<Octets, ModelCall> calls) {
        List<ModelCall> asked =
                bindings.stream().map(binding -> calls.apply(binding.token())).toList();
        if (asked.stream().anyMatch(call -> call.released)
                || (modified != null
                        && (modified.ended || modified.flows.stream().noneMatch(held -> asked.contains(held.call))))) {
            return Refusal.NO_CORRESPONDING_SESSION;
        }
        if (asked.stream().anyMatch(call -> !call.answered())) {
            return Refusal.AUTHORIZATION_FAILURE;
        }
        if (bindings.stream()
                .anyMatch(binding -> binding.flows().stream()
                        .anyMatch(flow -> calls.apply(binding.token()).generation(flow.component()) < 0))) {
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

    /** Neither the order of the bindings nor that of their flows matters. */
    boolean hasBindings(List<Binding> others) {
        return flowsByToken(bindings).equals(flowsByToken(others));
    }

    private static Map<Octets, Set<FlowId>> flowsByToken(List<Binding> bindings) {
        return bindings.stream().collect(Collectors.toMap(Binding::token, binding -> Set.copyOf(binding.flows())));
    }

    void replaces(ModelBearer earlier) {
        replaced = earlier;
    }

    /** The bearer that the GGSN has after it failed the authorization of this one. */
    ModelBearer afterFailure() {
        ModelBearer kept = replaced == null ? this : replaced;
        kept.failed.add(this);
        replaced = null;
        return kept;
    }

    /** Whether a failed modification led back to this bearer. Its timers and rivals then no longer follow from the model. */
    boolean isReverted() {
        return !failed.isEmpty();
    }

    /**
     * The bearer that a repeat stands for, given the filters of its answer. A failed request with the same bindings is
     * the same bytes. If the report of that failure was lost with the connection, the repeat asks for its flows anew.
     */
    ModelBearer asRepeatedWith(Set<String> filters) {
        ModelBearer repeated = asThePdfMaySeeIt().stream()
                .filter(each -> each.hasBindings(bindings))
                .filter(each -> each.liveFilters().containsAll(filters))
                .findFirst()
                .orElse(this);
        if (repeated != this) {
            repeated.failed.add(repeated);
        }
        return repeated;
    }

    private Set<String> liveFilters() {
        return flows.stream()
                .filter(held -> held.live && held.entitlement != null)
                .flatMap(held -> held.entitlement.gates().keySet().stream())
                .collect(Collectors.toSet());
    }

    List<ModelBearer> asThePdfMaySeeIt() {
        return Stream.concat(Stream.of(this), failed.stream()).toList();
    }

    /** Follows a change of one call. {@code confirming} says that the change picked one fork. */
    void follow(ModelCall call, boolean confirming, Instant now) {
        Stream.concat(Stream.ofNullable(replaced), failed.stream())
                .filter(other -> other != this)
                .forEach(other -> other.follow(call, confirming, now));
        for (ModelFlow held : flows) {
            if (call.revoked && held.call.id.equals(call.id) && held.released != null) {
                held.released = Instant.EPOCH; // The operator names an id, and so reaches its earlier sessions too.
            }
            if (held.call != call || held.released != null) {
                continue;
            }
            if (call.released) {
                held.released = call.revoked ? Instant.EPOCH : now;
                held.live = false;
            } else if (call.answered() && call.generation(held.flow.component()) == held.generation) {
                held.live = true;
                held.removed = null;
                held.entitlement = call.entitlement(held.flow);
                continue;
            } else if (call.answered() && held.live) {
                held.live = false;
                held.removed = now;
                held.entitlement = confirming ? null : held.entitlement;
            }
            held.entitlement = held.entitlement == null ? null : held.entitlement.closed();
        }
    }

    /** Applies the timers that have run out. */
    void applyTimers(TimerDurations timers, Instant now) {
        Predicate<ModelFlow> over = held -> held.released != null
                && !held.released.plus(timers.sessionRelease()).isAfter(now);
        ended |= flows.stream()
                .anyMatch(held -> held.removed != null
                        && !held.removed.plus(timers.mediaRemoval()).isAfter(now)
                        && !(over.test(held)
                                && held.released
                                        .plus(timers.sessionRelease())
                                        .isBefore(held.removed.plus(timers.mediaRemoval()))));
        ended |= flows.stream().anyMatch(over) && flows.stream().allMatch(held -> held.released != null);
        flows.removeIf(over);
        ended |= flows.stream().allMatch(held -> held.entitlement == null);
    }

    /** After a reconnection only what is live is installed again. */
    void repeated() {
        flows.stream().filter(held -> !held.live).forEach(held -> held.entitlement = null);
        ended |= flows.stream().noneMatch(held -> held.live);
    }

    boolean sharesAFlowWith(ModelBearer other) {
        return flows.stream()
                .anyMatch(mine -> mine.live
                        && other.flows.stream()
                                .anyMatch(theirs ->
                                        theirs.live && mine.call == theirs.call && mine.flow.equals(theirs.flow)));
    }

    InstalledPolicy expectedPolicy() {
        List<Entitlement> parts = flows.stream()
                .map(held -> held.entitlement)
                .filter(Objects::nonNull)
                .toList();
        Map<String, Boolean> gates = new TreeMap<>();
        parts.forEach(part -> part.gates().forEach((gate, open) -> gates.merge(gate, open, Boolean::logicalOr)));
        return new InstalledPolicy(
                parts.stream()
                        .map(Entitlement::qosClass)
                        .min(Comparator.naturalOrder())
                        .orElse(null),
                parts.stream().mapToLong(Entitlement::uplink).sum(),
                parts.stream().mapToLong(Entitlement::downlink).sum(),
                gates);
    }
}
