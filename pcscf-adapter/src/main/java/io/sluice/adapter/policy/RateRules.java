package io.sluice.adapter.policy;

import io.sluice.adapter.negotiation.MediaEndpoint;
import io.sluice.adapter.negotiation.MediaEndpoints;
import io.sluice.adapter.negotiation.Party;
import io.sluice.adapter.policy.DialogPolicy.Rate;
import io.sluice.adapter.sdp.IpAddresses;
import io.sluice.adapter.sdp.SdpAttribute;
import io.sluice.adapter.sdp.SdpAttributes;
import io.sluice.adapter.sdp.SdpFact;
import io.sluice.go.Direction;
import io.sluice.session.media.IpFlow;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rate of a flow in one direction. */
final class RateRules {
    private static final long KILO = 1000;
    private static final long MICRO = 1_000_000;
    private static final long DEFAULT_PACKET_RATE = 50 * MICRO;
    /** IP, UDP and RTP headers (RFC 3890 6.4). */
    private static final long IPV4_HEADER_BITS = 320;

    private static final long IPV6_HEADER_BITS = 480;
    /** RTCP takes 5% (RFC 3550 6.2). */
    private static final long RTCP_DIVISOR = 20;

    private RateRules() {}

    static Rate of(IpFlow.Kind kind, MediaEndpoints endpoints, Direction direction, MediaTypeTable<Long> defaults) {
        Rate media = media(endpoints, direction, defaults);
        if (kind == IpFlow.Kind.MEDIA) {
            return media;
        }
        Rate rtcp = rtcp(endpoints, media);
        if (kind == IpFlow.Kind.RTCP) {
            return rtcp;
        }
        Reason both = Reason.of(PolicyRule.RATE_MULTIPLEXED)
                .citing(media.reason().lines())
                .citing(rtcp.reason().lines());
        return new Rate(media.value() + rtcp.value(), both);
    }

    /** A bandwidth in SDP is what its writer wants to receive (RFC 3264 5.1), so the receiver's comes first. */
    private static Rate media(MediaEndpoints endpoints, Direction direction, MediaTypeTable<Long> defaults) {
        MediaEndpoint receiver = endpoints.of(Party.receiverOf(direction));
        MediaEndpoint sender = endpoints.of(Party.senderOf(direction));
        long headerBits = IpAddresses.isV6(receiver.mediaAddress()) ? IPV6_HEADER_BITS : IPV4_HEADER_BITS;
        Rate rate = stated(receiver, headerBits, PolicyRule.RATE_RECEIVER_AS, PolicyRule.RATE_RECEIVER_TIAS);
        if (rate == null) {
            rate = stated(sender, headerBits, PolicyRule.RATE_SENDER_AS, PolicyRule.RATE_SENDER_TIAS);
        }
        if (rate == null) {
            rate = applicationSpecific(receiver, receiver.sessionBandwidths(), PolicyRule.RATE_SESSION_AS);
        }
        if (rate == null) {
            rate = applicationSpecific(sender, sender.sessionBandwidths(), PolicyRule.RATE_SESSION_AS);
        }
        return rate != null
                ? rate
                : new Rate(
                        defaults.get(endpoints.mediaType()),
                        Reason.of(PolicyRule.RATE_DEFAULT)
                                .citing(
                                        endpoints.offerer(),
                                        endpoints.offerer().section().media()));
    }

    private static @Nullable Rate stated(MediaEndpoint endpoint, long headerBits, PolicyRule byAs, PolicyRule byTias) {
        SdpAttributes attributes = endpoint.section().attributes();
        Rate rate = applicationSpecific(endpoint, attributes, byAs);
        SdpFact.Attribute tias = attributes.get(SdpAttribute.TIAS);
        if (rate != null || tias == null) {
            return rate;
        }
        SdpFact.Attribute packets = attributes.get(SdpAttribute.MAXPRATE);
        long headers = divideUp(headerBits * (packets == null ? DEFAULT_PACKET_RATE : packets.value()), MICRO);
        return new Rate(
                tias.value() + headers, Reason.of(byTias).citing(endpoint, tias).citing(endpoint, packets));
    }

    private static @Nullable Rate applicationSpecific(
            MediaEndpoint endpoint, SdpAttributes attributes, PolicyRule rule) {
        SdpFact.Attribute as = attributes.get(SdpAttribute.AS);
        return as == null ? null : new Rate(as.value() * KILO, Reason.of(rule).citing(endpoint, as));
    }

    /** RFC 3556 2 and 3. */
    private static Rate rtcp(MediaEndpoints endpoints, Rate media) {
        Rate senders = rtcpBandwidth(endpoints, SdpAttribute.RS);
        Rate receivers = rtcpBandwidth(endpoints, SdpAttribute.RR);
        if (senders != null && receivers != null) {
            return new Rate(
                    senders.value() + receivers.value(),
                    senders.reason().citing(receivers.reason().lines()));
        }
        long share = divideUp(media.value(), RTCP_DIVISOR);
        Rate one = senders == null ? receivers : senders;
        if (one == null) {
            return new Rate(
                    share,
                    Reason.of(PolicyRule.RATE_RTCP_SHARE).citing(media.reason().lines()));
        }
        Reason reason = Reason.of(PolicyRule.RATE_RTCP_ONE_STATED)
                .citing(one.reason().lines())
                .citing(media.reason().lines());
        return new Rate(Math.max(one.value(), share), reason);
    }

    private static @Nullable Rate rtcpBandwidth(MediaEndpoints endpoints, SdpAttribute attribute) {
        for (MediaEndpoint endpoint : List.of(endpoints.answerer(), endpoints.offerer())) {
            SdpFact.Attribute own = endpoint.section().attributes().get(attribute);
            SdpFact.Attribute line = own == null ? endpoint.sessionBandwidths().get(attribute) : own;
            if (line != null) {
                return new Rate(
                        line.value(), Reason.of(PolicyRule.RATE_RTCP_STATED).citing(endpoint, line));
            }
        }
        return null;
    }

    private static long divideUp(long dividend, long divisor) {
        return (dividend + divisor - 1) / divisor;
    }
}
