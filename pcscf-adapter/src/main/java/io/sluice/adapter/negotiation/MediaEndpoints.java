package io.sluice.adapter.negotiation;

import io.sluice.adapter.sdp.MediaSection;
import io.sluice.adapter.sdp.MediaType;
import io.sluice.adapter.sdp.SdpAttribute;
import io.sluice.adapter.sdp.Transport;

/** What the two ends of a live component have agreed in one exchange. */
public record MediaEndpoints(MediaEndpoint offerer, MediaEndpoint answerer) {
    public MediaEndpoint of(Party party) {
        return offerer.party() == party ? offerer : answerer;
    }

    public MediaType mediaType() {
        return offerer.section().media().type();
    }

    public Transport transport() {
        return answerer.section().media().transport();
    }

    /** RFC 5761 5.1.1: both must say so. */
    public boolean isMultiplexed() {
        return transport().hasRtcp()
                && hasAttribute(offerer, SdpAttribute.RTCP_MUX)
                && hasAttribute(answerer, SdpAttribute.RTCP_MUX);
    }

    /** Acknowledgments and multiplexed RTCP travel against the media, on its ports. */
    public boolean isAlwaysTwoWay() {
        return transport().isTcp() || isMultiplexed();
    }

    /** The end that opens a TCP connection: the offerer, unless {@code a=setup} settles otherwise (RFC 4145 4.1). */
    public MediaEndpoint active() {
        boolean claimed =
                hasAttribute(answerer, SdpAttribute.SETUP_ACTIVE) && !hasAttribute(offerer, SdpAttribute.SETUP_ACTIVE);
        boolean ceded = hasAttribute(offerer, SdpAttribute.SETUP_PASSIVE)
                && !hasAttribute(answerer, SdpAttribute.SETUP_PASSIVE);
        return claimed || ceded ? answerer : offerer;
    }

    /** The directions in which media flows now. */
    public DirectionSet currentDirections() {
        MediaSection ue = of(Party.UE).section();
        MediaSection network = of(Party.NETWORK).section();
        return isAlwaysTwoWay()
                ? DirectionSet.BOTH
                : DirectionSet.of(ue.sends() && network.receives(), network.sends() && ue.receives());
    }

    private static boolean hasAttribute(MediaEndpoint endpoint, SdpAttribute attribute) {
        return endpoint.section().attributes().has(attribute);
    }
}
