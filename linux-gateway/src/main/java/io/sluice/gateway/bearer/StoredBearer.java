package io.sluice.gateway.bearer;

import io.sluice.gateway.ruleset.BearerGates;
import io.sluice.ggsn.ContextSnapshot;
import java.net.InetAddress;

/** A context as the journal keeps it: the session that it serves, its UE, what is enforced, and its counts.
 *
 * @param gcid in hex; empty until the context is active
 * @param silent whether it has been reported to be at 0 kbit/s
 */
record StoredBearer(
        String session,
        InetAddress ue,
        ContextSnapshot context,
        String gcid,
        boolean silent,
        BearerGates.CounterState counters) {

    /** As 0.2.0 stores it. */
    StoredBearer(String session, InetAddress ue, ContextSnapshot context) {
        this(session, ue, context, "", false, BearerGates.CounterState.NONE);
    }
}
