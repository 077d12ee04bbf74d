package io.sluice.adapter.sdp;

import org.jspecify.annotations.Nullable;

/**
 * One live or removed component of an SDP. The session level's address, direction and {@code a=setup} are already
 * inherited, and a bundle-only section already has its group's address and port.
 *
 * @param connection present whenever the component is live
 */
public record MediaSection(
        Fact.Media media, Fact.@Nullable Connection connection, Fact.@Nullable Rtcp rtcp, Settings settings) {
    public boolean isLive() {
        return media.port() != 0;
    }

    public Fact.@Nullable Setting direction() {
        return settings.get(Attribute.SENDRECV);
    }

    public boolean sends() {
        return !settings.has(Attribute.RECVONLY) && !settings.has(Attribute.INACTIVE);
    }

    public boolean receives() {
        return !settings.has(Attribute.SENDONLY) && !settings.has(Attribute.INACTIVE);
    }
}
