package io.sluice.adapter.negotiation;

import io.sluice.go.Direction;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The gates that an operator has closed. */
public record GateOverrides(Scope uplink, Scope downlink) {
    static final GateOverrides NONE = new GateOverrides(Scope.NOTHING, Scope.NOTHING);

    /** In one direction: every component, present and future, or none, apart from the exceptions. */
    public record Scope(boolean everything, List<Integer> exceptions) {
        static final Scope NOTHING = new Scope(false, List.of());

        boolean covers(int component) {
            return everything != exceptions.contains(component);
        }

        Scope after(Change change) {
            Integer component = change.component();
            if (component == null) {
                return new Scope(change.closed(), List.of());
            }
            Set<Integer> next = new TreeSet<>(exceptions);
            if (change.closed() == everything) {
                next.remove(component);
            } else {
                next.add(component);
            }
            return new Scope(everything, List.copyOf(next));
        }
    }

    /** Closes, or stops closing, all that it names; null names every component, or both directions. */
    public record Change(
            boolean closed,
            @Nullable Integer component,
            @Nullable Direction direction) {}

    public boolean covers(int component, Direction direction) {
        return (direction == Direction.UPLINK ? uplink : downlink).covers(component);
    }

    GateOverrides after(Change change) {
        return new GateOverrides(
                change.direction() == Direction.DOWNLINK ? uplink : uplink.after(change),
                change.direction() == Direction.UPLINK ? downlink : downlink.after(change));
    }
}
