package io.sluice.adapter.sdp;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The facts of one offer or answer.
 *
 * @param bandwidths the session level's {@code b=} lines
 * @param reservationGroups the component numbers of each {@code a=group:SRF} (RFC 3524)
 */
public record Sdp(
        @Nullable Origin origin,
        SdpAttributes bandwidths,
        List<MediaSection> sections,
        List<List<Integer>> reservationGroups) {
    /** Whether the component at this position, counted from 0, is present with a port. */
    public boolean isLive(int index) {
        return index < sections.size() && sections.get(index).isLive();
    }
}
