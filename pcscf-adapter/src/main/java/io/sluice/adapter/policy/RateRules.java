package io.sluice.adapter.policy;

import io.sluice.adapter.negotiation.Exchange;
import io.sluice.adapter.negotiation.MediaEndpoint;
import io.sluice.adapter.negotiation.MediaEndpoints;
import io.sluice.adapter.negotiation.MediaStream;
import io.sluice.adapter.negotiation.Party;
import io.sluice.adapter.policy.DialogPolicy.Rate;
import io.sluice.adapter.sdp.IpAddresses;
import io.sluice.adapter.sdp.MediaType;
import io.sluice.adapter.sdp.SdpAttribute;
import io.sluice.adapter.sdp.SdpAttributes;
import io.sluice.adapter.sdp.SdpFact;
import io.sluice.go.Direction;
import io.sluice.session.media.IpFlow;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The rate of a flow in one direction.
 *
 * @param defaults in bit/s, for a component whose SDP states no bandwidth
 */
record RateRules(Exchange exchange, MediaTypeTable<Long> defaults) {
    private static final long KILO = 1000;
    private static final long MICRO = 1_000_000;
    private static final long DEFAULT_PACKET_RATE = 50 * MICRO;
    /** In microseconds (RFC 3551 4.2). */
    private static final long DEFAULT_PACKET_TIME = 20_000;

    /** IP, UDP and RTP headers (RFC 3890 6.4). */
    private static final long IPV4_HEADER_BITS = 320;

    private static final long IPV6_HEADER_BITS = 480;
    /** RTCP takes 5% (RFC 3550 6.2). */
    private static final long RTCP_DIVISOR = 20;

    Rate of(IpFlow.Kind kind, MediaEndpoints endpoints, Direction direction) {
        Rate media = media(endpoints, direction);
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
    private Rate media(MediaEndpoints endpoints, Direction direction) {
        Rate rate = ofComponent(endpoints, direction);
        if (rate != null) {
            return rate;
        }
        for (Party party : List.of(Party.receiverOf(direction), Party.senderOf(direction))) {
            MediaEndpoint end = endpoints.of(party);
            Rate session = applicationSpecific(end, end.sessionBandwidths(), PolicyRule.RATE_SESSION_AS);
            if (session != null) {
                return share(session, endpoints.mediaType(), direction);
            }
        }
        long standard = defaults.get(endpoints.mediaType());
        Rate codec = codecNeed(endpoints, direction, any -> true);
        return codec != null && codec.value() > standard
                ? codec
                : new Rate(
                        standard,
                        Reason.of(PolicyRule.RATE_DEFAULT)
                                .citing(
                                        endpoints.offerer(),
                                        endpoints.offerer().section().media()));
    }

    /** What a flow takes of a link: its rate, or more if a codec will send more whatever the stated bandwidth. */
    long load(IpFlow.Kind kind, MediaEndpoints endpoints, Direction direction) {
        Rate media = media(endpoints, direction);
        long rtcp = kind == IpFlow.Kind.MEDIA ? 0 : rtcp(endpoints, media).value();
        if (kind == IpFlow.Kind.RTCP) {
            return rtcp;
        }
        Rate codec = codecNeed(endpoints, direction, each -> !each.adaptive());
        return Math.max(media.value(), codec == null ? 0 : codec.value()) + rtcp;
    }

    /** The most demanding codec that both ends have (TS 29.207 4.1). Its mode and {@code a=ptime} are the receiver's, if it gives them. */
    private static @Nullable Rate codecNeed(
            MediaEndpoints endpoints, Direction direction, Predicate<SdpFact.Codec> counts) {
        MediaEndpoint receiver = endpoints.of(Party.receiverOf(direction));
        MediaEndpoint sender = endpoints.of(Party.senderOf(direction));
        MediaEndpoint timing = receiver.details().packetTime() == null ? sender : receiver;
        SdpFact.PacketTime packetTime = timing.details().packetTime();
        long headers = divideUp(
                headerBits(receiver) * MICRO, packetTime == null ? DEFAULT_PACKET_TIME : packetTime.microseconds());
        Rate most = null;
        List<SdpFact.Codec> sent = sender.codecs();
        for (SdpFact.Codec received : receiver.codecs()) {
            for (SdpFact.Codec partner : sent) {
                SdpFact.Codec codec =
                        received.bitRate() == 0 || (received.adaptive() && !partner.adaptive()) ? partner : received;
                if (partner.name().equals(received.name())
                        && codec.bitRate() > 0
                        && counts.test(codec)
                        && (most == null || codec.bitRate() + headers > most.value())) {
                    most = new Rate(
                            codec.bitRate() + headers,
                            Reason.of(PolicyRule.RATE_CODEC)
                                    .citing(codec.equals(received) ? receiver : sender, codec)
                                    .citing(timing, packetTime));
                }
            }
        }
        return most;
    }

    private static long headerBits(MediaEndpoint receiver) {
        return IpAddresses.isV6(receiver.mediaAddress()) ? IPV6_HEADER_BITS : IPV4_HEADER_BITS;
    }

    /** Null if neither end states a bandwidth in the component's own section. */
    private static @Nullable Rate ofComponent(MediaEndpoints endpoints, Direction direction) {
        MediaEndpoint receiver = endpoints.of(Party.receiverOf(direction));
        MediaEndpoint sender = endpoints.of(Party.senderOf(direction));
        long headerBits = headerBits(receiver);
        Rate rate = stated(receiver, headerBits, PolicyRule.RATE_RECEIVER_AS, PolicyRule.RATE_RECEIVER_TIAS);
        return rate != null ? rate : stated(sender, headerBits, PolicyRule.RATE_SENDER_AS, PolicyRule.RATE_SENDER_TIAS);
    }

    /** A session-level bandwidth is for all media together (RFC 4566 5.8). Audio is served first. */
    private Rate share(Rate session, MediaType type, Direction direction) {
        int audio = 0;
        int others = 0;
        for (MediaStream stream : exchange.streams()) {
            MediaEndpoints endpoints = exchange.endpoints(stream);
            if (stream.authorized().has(direction) && ofComponent(endpoints, direction) == null) {
                if (endpoints.mediaType() == MediaType.AUDIO) {
                    audio++;
                } else {
                    others++;
                }
            }
        }
        // RTCP also needs a figure in a direction in which its own media is not authorized, and so is not counted.
        audio = Math.max(audio, type == MediaType.AUDIO ? 1 : 0);
        others = Math.max(others, type == MediaType.AUDIO ? 0 : 1);
        if (audio + others == 1) {
            return session;
        }
        long forAudio = Math.min(session.value(), audio * defaults.get(MediaType.AUDIO));
        long rest = session.value() - forAudio;
        long forOther = rest == 0 ? session.value() : divideUp(rest, Math.max(1, others));
        long value = type == MediaType.AUDIO ? divideUp(forAudio, audio) : forOther;
        return new Rate(
                value,
                Reason.of(PolicyRule.RATE_SESSION_AS_SHARE)
                        .citing(session.reason().lines()));
    }

    private static @Nullable Rate stated(MediaEndpoint endpoint, long headerBits, PolicyRule byAs, PolicyRule byTias) {
        SdpAttributes attributes = endpoint.section().attributes();
        Rate rate = applicationSpecific(endpoint, attributes, byAs);
        SdpFact.Attribute tias = attributes.get(SdpAttribute.TIAS);
        if (rate != null || tias == null) {
            return rate;
        }
        SdpFact.Attribute packets = attributes.get(SdpAttribute.MAXPRATE);
        SdpFact.PacketTime packetTime = packets == null ? endpoint.details().packetTime() : null;
        long headers = packetTime == null
                ? divideUp(headerBits * (packets == null ? DEFAULT_PACKET_RATE : packets.value()), MICRO)
                : divideUp(headerBits * MICRO, packetTime.microseconds());
        return new Rate(
                tias.value() + headers,
                Reason.of(byTias)
                        .citing(endpoint, tias)
                        .citing(endpoint, packets)
                        .citing(endpoint, packetTime));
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
        long share = rtcpShare(media.value());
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

    static long rtcpShare(long mediaRate) {
        return divideUp(mediaRate, RTCP_DIVISOR);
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
