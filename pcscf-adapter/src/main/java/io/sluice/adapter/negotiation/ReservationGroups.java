package io.sluice.adapter.negotiation;

import io.sluice.adapter.sdp.Sdp;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The components that must not share a bearer with any outside their group (RFC 3524).
 *
 * @param explicit the P-CSCF gave them itself, which outranks any SDP
 */
public record ReservationGroups(List<List<Integer>> numbers, boolean explicit) {
    static final ReservationGroups NONE = new ReservationGroups(List.of(), false);

    /** A UE cannot write its own groups, so only the network's SDP counts. */
    ReservationGroups after(@Nullable List<List<Integer>> given, Party from, Sdp sdp) {
        if (given != null) {
            return new ReservationGroups(given, true);
        }
        if (explicit || from == Party.UE || sdp.reservationGroups().isEmpty()) {
            return this;
        }
        return new ReservationGroups(
                sdp.reservationGroups().stream()
                        .filter(group -> !group.isEmpty())
                        .toList(),
                false);
    }
}
