package io.sluice.adapter.sdp;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The facts of one offer or answer.
 *
 * @param bandwidths the session level's {@code b=} lines
 * @param reservationGroups the component numbers of each {@code a=group:SRF} (RFC 3524)
 * @param details null if a replica of the first release has stored the SDP
 */
public record Sdp(
        @Nullable Origin origin,
        SdpAttributes bandwidths,
        List<MediaSection> sections,
        List<List<Integer>> reservationGroups,
        @Nullable SdpDetails details) {
    /** Whether the component at this position, counted from 0, is present with a port. */
    public boolean isLive(int index) {
        return index < sections.size() && sections.get(index).isLive();
    }

    /** The details of the section at this position, counted from 0. */
    public SectionDetails detailsOf(int index) {
        return details == null ? SectionDetails.NONE : details.sections().get(index);
    }

    public Sdp with(@Nullable SdpDetails next) {
        return new Sdp(origin, bandwidths, sections, reservationGroups, next);
    }

    /** Whether the two say the same, as far as both are known. */
    public boolean matches(Sdp other) {
        boolean partlyKnown = details == null || other.details == null;
        return partlyKnown ? with(null).equals(other.with(null)) : equals(other);
    }

    /** Whether it is an older version from the same origin: user name, session id and address (RFC 4566 5.2). */
    public boolean precedes(Sdp other) {
        return origin != null
                && origin.precedes(other.origin)
                && (details == null || other.details == null || details.originOwner() == other.details.originOwner());
    }
}
