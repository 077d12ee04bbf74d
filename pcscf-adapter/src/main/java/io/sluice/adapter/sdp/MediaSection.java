package io.sluice.adapter.sdp;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One live or removed component of an SDP. The session level's address, direction and {@code a=setup} are already
 * inherited, and a bundle-only section already has its group's address and port.
 *
 * @param connection present whenever the component is live
 */
public record MediaSection(
        SdpFact.Media media,
        SdpFact.@Nullable Connection connection,
        SdpFact.@Nullable Rtcp rtcp,
        SdpAttributes attributes) {
    public boolean isLive() {
        return media.port() != 0;
    }

    public SdpFact.@Nullable Attribute direction() {
        return attributes.get(SdpAttribute.SENDRECV);
    }

    public boolean sends() {
        return !attributes.has(SdpAttribute.RECVONLY) && !attributes.has(SdpAttribute.INACTIVE);
    }

    public boolean receives() {
        return !attributes.has(SdpAttribute.SENDONLY) && !attributes.has(SdpAttribute.INACTIVE);
    }

    /** The same section, sending and receiving. */
    public MediaSection withoutDirection() {
        List<SdpFact.Attribute> rest = new ArrayList<>(attributes.all());
        rest.remove(direction());
        return new MediaSection(media, connection, rtcp, new SdpAttributes(rest));
    }
}
