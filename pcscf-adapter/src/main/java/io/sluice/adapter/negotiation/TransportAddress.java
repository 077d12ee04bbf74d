package io.sluice.adapter.negotiation;

import static java.util.Objects.requireNonNull;

import io.sluice.adapter.sdp.MediaSection;
import io.sluice.adapter.sdp.SdpAttribute;
import io.sluice.adapter.sdp.SdpFact;
import io.sluice.session.media.StoredEnum;
import java.net.InetAddress;
import org.jspecify.annotations.Nullable;

/**
 * Where one end of a component receives.
 *
 * @param address may be a zero address
 * @param rtcp null if RTCP is on the next port
 */
public record TransportAddress(
        Source source, InetAddress address, int port, SdpFact.@Nullable Rtcp rtcp, boolean rtcpMux) {
    /** What gave the address. */
    public enum Source implements StoredEnum {
        /** The section's own {@code c=} and {@code m=} lines. */
        SECTION(1),
        /** The exchange before, since the section has ICE's placeholder. */
        PLACEHOLDER(2),
        /** The exchange before for RTCP alone, since {@code a=rtcp} has ICE's placeholder. */
        RTCP_PLACEHOLDER(3),
        ALTC(4),
        /** The first component of its BUNDLE group. */
        BUNDLE(5);

        private final int code;

        Source(int code) {
            this.code = code;
        }

        @Override
        public int code() {
            return code;
        }
    }

    static TransportAddress of(MediaSection live) {
        return new TransportAddress(
                Source.SECTION,
                requireNonNull(live.connection()).address(),
                live.media().port(),
                live.rtcp(),
                live.attributes().has(SdpAttribute.RTCP_MUX));
    }

    public int rtcpPort() {
        return rtcp == null ? port + 1 : rtcp.port();
    }

    InetAddress rtcpAddress() {
        return rtcp == null || rtcp.address() == null ? address : rtcp.address();
    }

    boolean hasZeroAddress() {
        return address.isAnyLocalAddress() || rtcpAddress().isAnyLocalAddress();
    }
}
