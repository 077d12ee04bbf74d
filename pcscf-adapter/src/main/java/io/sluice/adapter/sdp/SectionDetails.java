package io.sluice.adapter.sdp;

import io.sluice.session.media.StoredEnum;
import java.net.InetAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One section's part of {@link SdpDetails}, with what it inherits from the session level.
 *
 * @param alternatives the first {@code a=altc} of each address family
 * @param ice it has ICE attributes
 * @param tcpConnection what its {@code a=connection} asks for
 */
public record SectionDetails(
        SdpFact.@Nullable PacketTime packetTime,
        List<SdpFact.Alternative> alternatives,
        boolean ice,
        TcpConnection tcpConnection,
        @Nullable BundleMember bundle) {
    public static final SectionDetails NONE = new SectionDetails(null, List.of(), false, TcpConnection.UNSTATED, null);

    /** RFC 4145 5. */
    public enum TcpConnection implements StoredEnum {
        UNSTATED(0),
        NEW(1),
        EXISTING(2);

        private final int code;

        TcpConnection(int code) {
            this.code = code;
        }

        @Override
        public int code() {
            return code;
        }
    }

    /** Which {@code a=group:BUNDLE} line names the section, and at which position; both count from 0. */
    public record BundleMember(int group, int position) {}

    /** The {@code a=altc} in the family of this address. */
    public SdpFact.@Nullable Alternative alternativeFor(InetAddress address) {
        for (SdpFact.Alternative alternative : alternatives) {
            if (IpAddresses.isV6(alternative.address()) == IpAddresses.isV6(address)) {
                return alternative;
            }
        }
        return null;
    }
}
