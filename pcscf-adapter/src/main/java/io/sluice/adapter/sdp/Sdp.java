package io.sluice.adapter.sdp;

import io.sluice.session.TaggedFields;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The facts of one offer or answer.
 *
 * @param bandwidths the session level's {@code b=} lines
 * @param reservationGroups the component numbers of each {@code a=group:SRF} (RFC 3524)
 * @param details null if a replica of 0.1.0 has stored the SDP
 */
public record Sdp(
        @Nullable Origin origin,
        SdpAttributes bandwidths,
        List<MediaSection> sections,
        List<List<Integer>> reservationGroups,
        @Nullable SdpDetails details,
        TaggedFields tagged) {
    /** Whether the component at this position, counted from 0, is present with a port. */
    public boolean isLive(int index) {
        return index < sections.size() && sections.get(index).isLive();
    }

    /** The details of the section at this position, counted from 0. */
    public SectionDetails detailsOf(int index) {
        return details == null ? SectionDetails.NONE : details.sections().get(index);
    }

    public Sdp with(@Nullable SdpDetails next) {
        return new Sdp(origin, bandwidths, sections, reservationGroups, next, tagged);
    }

    /** Whether the two say the same, as far as every release knows both. Tagged fields are therefore left out. */
    public boolean matches(Sdp other) {
        return Objects.equals(origin, other.origin)
                && bandwidths.equals(other.bandwidths)
                && sections.equals(other.sections)
                && reservationGroups.equals(other.reservationGroups)
                && (details == null || other.details == null || details.equals(other.details));
    }

    /** Whether it is an older version from the same origin: user name, session id and address (RFC 4566 5.2). */
    public boolean precedes(Sdp other) {
        return origin != null
                && origin.precedes(other.origin)
                && (details == null || other.details == null || details.originOwner() == other.details.originOwner());
    }
}
