package io.sluice.pdf.decision;

import io.sluice.go.Capabilities;
import io.sluice.go.Decision;
import io.sluice.go.GateChange;
import io.sluice.go.GoCodec;
import io.sluice.go.GoMessage;
import io.sluice.go.Handle;
import io.sluice.session.ConnectionId;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** One connection of a GGSN, with the limits that hold on it: the stricter of the operator's and the GGSN's own. */
public record PepProfile(DecisionSettings settings, ConnectionId connection, Capabilities capabilities) {
    public static final Capabilities NO_LIMITS = new Capabilities(0, 0, 0, "", Capabilities.ANY_MESSAGE_SIZE);

    /** RFC 2748 2.2.16, with HMAC-MD5-96. */
    private static final int INTEGRITY_OBJECT_BYTES = 24;

    public long maxBindings() {
        return stricter(settings.maxBindings(), capabilities.maxBindings());
    }

    long maxFlows() {
        return stricter(settings.maxFlows(), capabilities.maxFlows());
    }

    long maxIcids() {
        return stricter(Long.MAX_VALUE, capabilities.maxIcids());
    }

    /** Whether the GGSN takes a message as long as this decision (RFC 3318 5, frwkDeviceIdMaxMsg). */
    boolean accepts(Handle handle, Supplier<Decision> decision) {
        return capabilities.maxMessageBytes() == Capabilities.ANY_MESSAGE_SIZE
                || GoCodec.encode(new GoMessage.DecisionMessage(handle, false, decision.get())).length
                                + (settings.signed() ? INTEGRITY_OBJECT_BYTES : 0)
                        <= capabilities.maxMessageBytes();
    }

    /** The decision in messages that the GGSN takes; none if that cannot be done. Only a gate decision can be split. */
    List<Decision> withinMessageSize(Handle handle, Decision decision) {
        if (accepts(handle, () -> decision)) {
            return List.of(decision);
        }
        if (!(decision instanceof Decision.ChangeGates gates) || gates.changes().size() == 1) {
            return List.of();
        }
        List<GateChange> changes = gates.changes();
        int half = changes.size() / 2;
        List<Decision> first = withinMessageSize(handle, new Decision.ChangeGates(changes.subList(0, half)));
        List<Decision> second =
                withinMessageSize(handle, new Decision.ChangeGates(changes.subList(half, changes.size())));
        return first.isEmpty() || second.isEmpty()
                ? List.of()
                : Stream.concat(first.stream(), second.stream()).toList();
    }

    private static long stricter(long own, long stated) {
        return stated == 0 ? own : Math.min(own, stated);
    }
}
