package io.sluice.adapter.policy;

import io.sluice.adapter.negotiation.Direction;
import io.sluice.adapter.negotiation.End;
import io.sluice.adapter.negotiation.Ends;
import io.sluice.adapter.policy.DialogPolicy.Rate;
import io.sluice.adapter.sdp.Addresses;
import io.sluice.adapter.sdp.Attribute;
import io.sluice.adapter.sdp.Fact;
import io.sluice.adapter.sdp.Settings;
import io.sluice.session.media.Flow;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rate of a flow in one direction. */
final class Rates {
    private static final long KILO = 1000;
    private static final long MICRO = 1_000_000;
    private static final long DEFAULT_PACKET_RATE = 50 * MICRO;
    /** IP, UDP and RTP headers (RFC 3890 6.4). */
    private static final long IPV4_HEADER_BITS = 320;

    private static final long IPV6_HEADER_BITS = 480;
    /** RTCP takes 5% (RFC 3550 6.2). */
    private static final long RTCP_DIVISOR = 20;

    private Rates() {}

    static Rate of(Flow.Kind kind, Ends ends, Direction direction, Rules.DefaultRates defaults) {
        Rate media = media(ends, direction, defaults);
        if (kind == Flow.Kind.MEDIA) {
            return media;
        }
        Rate rtcp = rtcp(ends, media);
        if (kind == Flow.Kind.RTCP) {
            return rtcp;
        }
        Reason both = Reason.of(Rule.RATE_MULTIPLEXED)
                .citing(media.reason().lines())
                .citing(rtcp.reason().lines());
        return new Rate(media.value() + rtcp.value(), both);
    }

    /** A bandwidth in SDP is what its writer wants to receive (RFC 3264 5.1), so the receiver's comes first. */
    private static Rate media(Ends ends, Direction direction, Rules.DefaultRates defaults) {
        End receiver = ends.of(direction.receiver());
        End sender = ends.of(direction.sender());
        long headerBits = Addresses.isV6(receiver.mediaAddress()) ? IPV6_HEADER_BITS : IPV4_HEADER_BITS;
        Rate rate = stated(receiver, headerBits, Rule.RATE_RECEIVER_AS, Rule.RATE_RECEIVER_TIAS);
        if (rate == null) {
            rate = stated(sender, headerBits, Rule.RATE_SENDER_AS, Rule.RATE_SENDER_TIAS);
        }
        if (rate == null) {
            rate = applicationSpecific(receiver, receiver.sessionBandwidths(), Rule.RATE_SESSION_AS);
        }
        if (rate == null) {
            rate = applicationSpecific(sender, sender.sessionBandwidths(), Rule.RATE_SESSION_AS);
        }
        return rate != null
                ? rate
                : new Rate(
                        defaults.of(ends.mediaType()),
                        Reason.of(Rule.RATE_DEFAULT)
                                .citing(ends.offerer(), ends.offerer().section().media()));
    }

    private static @Nullable Rate stated(End end, long headerBits, Rule byAs, Rule byTias) {
        Settings settings = end.section().settings();
        Rate rate = applicationSpecific(end, settings, byAs);
        Fact.Setting tias = settings.get(Attribute.TIAS);
        if (rate != null || tias == null) {
            return rate;
        }
        Fact.Setting packets = settings.get(Attribute.MAXPRATE);
        long headers = divideUp(headerBits * (packets == null ? DEFAULT_PACKET_RATE : packets.value()), MICRO);
        return new Rate(
                tias.value() + headers, Reason.of(byTias).citing(end, tias).citing(end, packets));
    }

    private static @Nullable Rate applicationSpecific(End end, Settings settings, Rule rule) {
        Fact.Setting as = settings.get(Attribute.AS);
        return as == null ? null : new Rate(as.value() * KILO, Reason.of(rule).citing(end, as));
    }

    /** RFC 3556 2 and 3. */
    private static Rate rtcp(Ends ends, Rate media) {
        Rate senders = rtcpBandwidth(ends, Attribute.RS);
        Rate receivers = rtcpBandwidth(ends, Attribute.RR);
        if (senders != null && receivers != null) {
            return new Rate(
                    senders.value() + receivers.value(),
                    senders.reason().citing(receivers.reason().lines()));
        }
        long share = divideUp(media.value(), RTCP_DIVISOR);
        Rate one = senders == null ? receivers : senders;
        if (one == null) {
            return new Rate(
                    share, Reason.of(Rule.RATE_RTCP_SHARE).citing(media.reason().lines()));
        }
        Reason reason = Reason.of(Rule.RATE_RTCP_ONE_STATED)
                .citing(one.reason().lines())
                .citing(media.reason().lines());
        return new Rate(Math.max(one.value(), share), reason);
    }

    private static @Nullable Rate rtcpBandwidth(Ends ends, Attribute attribute) {
        for (End end : List.of(ends.answerer(), ends.offerer())) {
            Fact.Setting own = end.section().settings().get(attribute);
            Fact.Setting line = own == null ? end.sessionBandwidths().get(attribute) : own;
            if (line != null) {
                return new Rate(line.value(), Reason.of(Rule.RATE_RTCP_STATED).citing(end, line));
            }
        }
        return null;
    }

    private static long divideUp(long dividend, long divisor) {
        return (dividend + divisor - 1) / divisor;
    }
}
