package io.sluice.adapter.negotiation;

import static java.util.Objects.requireNonNull;

import io.sluice.adapter.sdp.Fact;
import io.sluice.adapter.sdp.MediaSection;
import io.sluice.adapter.sdp.Sdp;
import io.sluice.adapter.sdp.Settings;
import java.net.InetAddress;
import org.jspecify.annotations.Nullable;

/** One party's end of a live component. */
public final class End {
    private final Party party;
    private final boolean offerer;
    private final Sdp sdp;
    private final MediaSection section;
    private final KeptAddresses kept;

    End(Party party, Offer offer, Sdp answer, int number, KeptAddresses kept) {
        this.party = party;
        this.offerer = party == offer.from();
        this.sdp = offerer ? offer.sdp() : answer;
        this.section = sdp.sections().get(number - 1);
        this.kept = kept;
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

    public Settings sessionBandwidths() {
        return sdp.bandwidths();
    }

    public Fact.Connection connection() {
        return requireNonNull(section.connection());
    }

    /** The line that asks for no media: a {@code c=} with a zero address (RFC 3264 8.4). */
    public @Nullable Fact mediaZero() {
        return connection().address().isAnyLocalAddress() ? connection() : null;
    }

    /** The line that asks for no RTCP. */
    public @Nullable Fact rtcpZero() {
        InetAddress own = ownRtcpAddress();
        return own != null && own.isAnyLocalAddress() ? section.rtcp() : mediaZero();
    }

    /** Null if the party has only ever given a zero address. */
    public @Nullable InetAddress mediaAddress() {
        return mediaZero() == null ? connection().address() : kept.media();
    }

    public @Nullable InetAddress rtcpAddress() {
        InetAddress own = ownRtcpAddress();
        InetAddress given = own == null ? connection().address() : own;
        return given.isAnyLocalAddress() ? kept.rtcp() : given;
    }

    /** What this end must remember of the same party's end in the exchange before. */
    KeptAddresses keeping(End earlier) {
        return rtcpZero() == null
                ? KeptAddresses.NONE
                : new KeptAddresses(earlier.mediaAddress(), earlier.rtcpAddress());
    }

    private @Nullable InetAddress ownRtcpAddress() {
        Fact.Rtcp rtcp = section.rtcp();
        return rtcp == null ? null : rtcp.address();
    }
}
