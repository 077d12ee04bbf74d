package io.sluice.adapter.negotiation;

import static java.util.Objects.requireNonNull;

import io.sluice.adapter.sdp.MediaSection;
import io.sluice.adapter.sdp.Sdp;
import io.sluice.adapter.sdp.SdpAttributes;
import io.sluice.adapter.sdp.SdpFact;
import io.sluice.adapter.sdp.SectionDetails;
import java.net.InetAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One party's end of a live component. */
public final class MediaEndpoint {
    private final Party party;
    private final boolean offerer;
    private final Sdp sdp;
    private final int index;
    private final TransportAddress transportAddress;
    private final PreviousAddresses previous;

    private MediaEndpoint(
            Party party,
            boolean offerer,
            Sdp sdp,
            int index,
            TransportAddress transportAddress,
            PreviousAddresses previous) {
        this.party = party;
        this.offerer = offerer;
        this.sdp = sdp;
        this.index = index;
        this.transportAddress = transportAddress;
        this.previous = previous;
    }

    /** The end as its own section describes it. */
    static MediaEndpoint written(Party party, boolean offerer, Sdp sdp, int number) {
        TransportAddress own = TransportAddress.of(sdp.sections().get(number - 1));
        return new MediaEndpoint(party, offerer, sdp, number - 1, own, PreviousAddresses.NONE);
    }

    public Party party() {
        return party;
    }

    public boolean isOfferer() {
        return offerer;
    }

    /** What the party wrote. Where it receives is {@link #transportAddress}. */
    public MediaSection section() {
        return sdp.sections().get(index);
    }

    public SectionDetails details() {
        return sdp.detailsOf(index);
    }

    public List<SdpFact.Codec> codecs() {
        return sdp.codecsOf(index);
    }

    boolean usesDtls() {
        return sdp.usesDtls(index);
    }

    public TransportAddress transportAddress() {
        return transportAddress;
    }

    public SdpAttributes sessionBandwidths() {
        return sdp.bandwidths();
    }

    public SdpFact.Connection connection() {
        return requireNonNull(section().connection());
    }

    /** The line that asks for no media: a {@code c=} with a zero address (RFC 3264 8.4). */
    public @Nullable SdpFact zeroMediaAddressLine() {
        return transportAddress.address().isAnyLocalAddress() ? connection() : null;
    }

    /** The line that asks for no RTCP. */
    public @Nullable SdpFact zeroRtcpAddressLine() {
        SdpFact.Rtcp rtcp = transportAddress.rtcp();
        if (rtcp == null || rtcp.address() == null || !rtcp.address().isAnyLocalAddress()) {
            return zeroMediaAddressLine();
        }
        return section().rtcp() == null ? connection() : section().rtcp();
    }

    /** Null if the party has only ever given a zero address. */
    public @Nullable InetAddress mediaAddress() {
        return zeroMediaAddressLine() == null ? transportAddress.address() : previous.media();
    }

    public @Nullable InetAddress rtcpAddress() {
        InetAddress given = transportAddress.rtcpAddress();
        return given.isAnyLocalAddress() ? previous.rtcp() : given;
    }

    MediaEndpoint at(TransportAddress address) {
        return new MediaEndpoint(party, offerer, sdp, index, address, previous);
    }

    MediaEndpoint with(PreviousAddresses addresses) {
        return new MediaEndpoint(party, offerer, sdp, index, transportAddress, addresses);
    }

    /** Whether the two SDPs have an {@code o=} line, with the same session and version. */
    boolean hasVersionOf(MediaEndpoint other) {
        return sdp.origin() != null && sdp.origin().equals(other.sdp.origin());
    }

    /** The earlier addresses, if a zero address makes them worth storing. */
    PreviousAddresses previousAddresses() {
        return transportAddress.hasZeroAddress()
                        || TransportAddress.of(section()).hasZeroAddress()
                ? previous
                : PreviousAddresses.NONE;
    }
}
