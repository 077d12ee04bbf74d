package io.sluice.adapter.negotiation;

import io.sluice.adapter.sdp.Attribute;
import io.sluice.adapter.sdp.MediaSection;
import io.sluice.adapter.sdp.MediaType;
import io.sluice.adapter.sdp.Transport;

/** What the two ends of a live component have agreed in one exchange. */
public record Ends(End offerer, End answerer) {
    public End of(Party party) {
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
        return transport().hasRtcp() && says(offerer, Attribute.RTCP_MUX) && says(answerer, Attribute.RTCP_MUX);
    }

    /** Acknowledgments and multiplexed RTCP travel against the media, on its ports. */
    public boolean isAlwaysTwoWay() {
        return transport().isTcp() || isMultiplexed();
    }

    /** The end that opens a TCP connection: the offerer, unless {@code a=setup} settles otherwise (RFC 4145 4.1). */
    public End active() {
        boolean claimed = says(answerer, Attribute.SETUP_ACTIVE) && !says(offerer, Attribute.SETUP_ACTIVE);
        boolean ceded = says(offerer, Attribute.SETUP_PASSIVE) && !says(answerer, Attribute.SETUP_PASSIVE);
        return claimed || ceded ? answerer : offerer;
    }

    /** The directions in which media flows now. */
    public Directions current() {
        MediaSection ue = of(Party.UE).section();
        MediaSection network = of(Party.NETWORK).section();
        return isAlwaysTwoWay()
                ? Directions.BOTH
                : Directions.of(ue.sends() && network.receives(), network.sends() && ue.receives());
    }

    private static boolean says(End end, Attribute attribute) {
        return end.section().settings().has(attribute);
    }
}
