package io.sluice.adapter.negotiation;

import io.sluice.adapter.sdp.IpAddresses;
import io.sluice.adapter.sdp.MediaSection;
import io.sluice.adapter.sdp.MediaType;
import io.sluice.adapter.sdp.Sdp;
import io.sluice.adapter.sdp.SdpAttribute;
import io.sluice.adapter.sdp.Transport;
import io.sluice.go.Direction;
import java.net.InetAddress;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What the two ends of a live component have agreed in one exchange.
 *
 * @param keptActive the party that opened the TCP connection, if that connection is not this exchange's to set up
 */
public record MediaEndpoints(
        MediaEndpoint offerer,
        MediaEndpoint answerer,
        @Nullable Party keptActive) {
    /** The ends as their own sections describe them. */
    static MediaEndpoints written(Offer offer, Sdp answer, int number) {
        return new MediaEndpoints(
                MediaEndpoint.written(offer.from(), true, offer.sdp(), number),
                MediaEndpoint.written(offer.from().other(), false, answer, number),
                null);
    }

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
                && offerer.transportAddress().rtcpMux()
                && answerer.transportAddress().rtcpMux();
    }

    /** Acknowledgments, multiplexed RTCP, ICE's checks (RFC 8445 7) and the DTLS handshake travel against the media, on its ports. */
    public boolean isAlwaysTwoWay() {
        return transport().isTcp()
                || isMultiplexed()
                || (offerer.details().ice() && answerer.details().ice())
                || (offerer.usesDtls() && answerer.usesDtls());
    }

    /** Whether the sender sends, and the receiver receives at a real address. */
    public boolean carriesMedia(Direction direction) {
        MediaEndpoint receiver = of(Party.receiverOf(direction));
        return of(Party.senderOf(direction)).section().sends()
                && receiver.section().receives()
                && receiver.zeroMediaAddressLine() == null;
    }

    /** The end that opens a TCP connection: the offerer, unless {@code a=setup} settles otherwise (RFC 4145 4.1). */
    public MediaEndpoint active() {
        if (keptActive != null) {
            return of(keptActive);
        }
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

    /** Whether one end is on IPv4 and the other on IPv6. */
    boolean familiesDiffer() {
        InetAddress one = offerer.mediaAddress();
        InetAddress other = answerer.mediaAddress();
        return one != null && other != null && IpAddresses.isV6(one) != IpAddresses.isV6(other);
    }

    MediaEndpoints map(UnaryOperator<MediaEndpoint> change) {
        return new MediaEndpoints(change.apply(offerer), change.apply(answerer), keptActive);
    }

    MediaEndpoints keeping(@Nullable Party active) {
        return new MediaEndpoints(offerer, answerer, active);
    }

    private static boolean hasAttribute(MediaEndpoint endpoint, SdpAttribute attribute) {
        return endpoint.section().attributes().has(attribute);
    }
}
