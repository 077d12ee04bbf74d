package io.sluice.pdf.decision;

import io.sluice.go.Capabilities;
import io.sluice.go.Decision;
import io.sluice.go.DirectionPolicy;
import io.sluice.go.GoCodec;
import io.sluice.go.GoMessage;
import io.sluice.go.Handle;
import io.sluice.session.ConnectionId;
import java.util.function.Supplier;

/** One connection of a GGSN, with the limits that hold on it: the stricter of the operator's and the GGSN's own. */
public record PepProfile(DecisionSettings settings, ConnectionId connection, Capabilities capabilities) {
    public static final Capabilities NO_LIMITS = new Capabilities(0, 0, 0, "", Capabilities.ANY_MESSAGE_SIZE);

    /** No gate, ICID or removed row comes near this many bytes on the wire, beyond the ICID's own text. */
    private static final int BYTES_A_GATE = 512;

    public long maxBindings() {
        return stricter(settings.maxBindings(), capabilities.maxBindings());
    }

    long maxFlows() {
        return stricter(settings.maxFlows(), capabilities.maxFlows());
    }

    long maxIcids() {
        return stricter(Long.MAX_VALUE, capabilities.maxIcids());
    }

    /** Whether the GGSN takes a message as long as this authorization (RFC 3318 5, frwkDeviceIdMaxMsg). */
    boolean accepts(Handle handle, Supplier<Decision.Authorize> candidate) {
        if (capabilities.maxMessageBytes() == Capabilities.ANY_MESSAGE_SIZE) {
            return true;
        }
        Decision.Authorize decision = candidate.get();
        long bound = 4L * BYTES_A_GATE + handle.value().length();
        for (DirectionPolicy direction : decision.authorization().directions()) {
            bound += (long) BYTES_A_GATE * direction.gates().size();
        }
        for (String icid : decision.icids()) {
            bound += BYTES_A_GATE + 4L * icid.length();
        }
        return bound <= capabilities.maxMessageBytes()
                || GoCodec.encode(new GoMessage.DecisionMessage(handle, false, decision)).length
                        <= capabilities.maxMessageBytes();
    }

    private static long stricter(long own, long stated) {
        return stated == 0 ? own : Math.min(own, stated);
    }
}
