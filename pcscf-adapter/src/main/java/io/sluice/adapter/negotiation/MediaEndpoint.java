package io.sluice.adapter.negotiation;

import static java.util.Objects.requireNonNull;

import io.sluice.adapter.sdp.MediaSection;
import io.sluice.adapter.sdp.Sdp;
import io.sluice.adapter.sdp.SdpAttributes;
import io.sluice.adapter.sdp.SdpFact;
import java.net.InetAddress;
import org.jspecify.annotations.Nullable;

/** One party's end of a live component. */
public final class MediaEndpoint {
    private final Party party;
    private final boolean offerer;
    private final Sdp sdp;
    private final MediaSection section;
    private final PreviousAddresses previous;

    MediaEndpoint(Party party, Offer offer, Sdp answer, int number, PreviousAddresses previous) {
        this.party = party;
        this.offerer = party == offer.from();
        this.sdp = offerer ? offer.sdp() : answer;
        this.section = sdp.sections().get(number - 1);
        this.previous = previous;
    }

    public Party party() {
        return party;
    }

    public boolean isOfferer() {
        return offerer;
    }

    public MediaSection section() {
        return section;
    }

    public SdpAttributes sessionBandwidths() {
        return sdp.bandwidths();
    }

    public SdpFact.Connection connection() {
        return requireNonNull(section.connection());
    }

    /** The line that asks for no media: a {@code c=} with a zero address (RFC 3264 8.4). */
    public @Nullable SdpFact zeroMediaAddressLine() {
        return connection().address().isAnyLocalAddress() ? connection() : null;
    }

    /** The line that asks for no RTCP. */
    public @Nullable SdpFact zeroRtcpAddressLine() {
        InetAddress own = ownRtcpAddress();
        return own != null && own.isAnyLocalAddress() ? section.rtcp() : zeroMediaAddressLine();
    }

    /** Null if the party has only ever given a zero address. */
    public @Nullable InetAddress mediaAddress() {
        return zeroMediaAddressLine() == null ? connection().address() : previous.media();
    }

    public @Nullable InetAddress rtcpAddress() {
        InetAddress own = ownRtcpAddress();
        InetAddress given = own == null ? connection().address() : own;
        return given.isAnyLocalAddress() ? previous.rtcp() : given;
    }

    /** The addresses to remember from the same party's earlier SDP, if this one gives a zero address. */
    PreviousAddresses previousAddresses(MediaEndpoint earlier) {
        return zeroRtcpAddressLine() == null
                ? PreviousAddresses.NONE
                : new PreviousAddresses(earlier.mediaAddress(), earlier.rtcpAddress());
    }

    private @Nullable InetAddress ownRtcpAddress() {
        SdpFact.Rtcp rtcp = section.rtcp();
        return rtcp == null ? null : rtcp.address();
    }
}
