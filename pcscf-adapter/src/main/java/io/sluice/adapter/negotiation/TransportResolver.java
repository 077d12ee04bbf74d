package io.sluice.adapter.negotiation;

import static java.util.Objects.requireNonNull;

import io.sluice.adapter.negotiation.TransportAddress.Source;
import io.sluice.adapter.sdp.Sdp;
import io.sluice.adapter.sdp.SdpAttribute;
import io.sluice.adapter.sdp.SdpFact;
import io.sluice.adapter.sdp.SectionDetails.BundleMember;
import io.sluice.adapter.sdp.SectionDetails.TcpConnection;
import java.net.InetAddress;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Finds where the ends of a component really receive, and which of them opens a TCP connection. That can depend on the
 * other end, on other components, and on the exchange before.
 *
 * @param answer with its lines in the order of the offer's
 */
record TransportResolver(Offer offer, Sdp answer, @Nullable Exchange earlier) {
    private static final int DISCARD_PORT = 9;

    /** The ends of a live component. */
    MediaEndpoints resolve(int number) {
        MediaEndpoints own = unbundled(number);
        int first = firstOfBundle(number);
        if (first == number) {
            return own;
        }
        MediaEndpoints shared = unbundled(first);
        return own.map(end -> bundledWith(shared.of(end.party()).transportAddress(), end))
                .keeping(shared.transport().isTcp() ? shared.active().party() : null);
    }

    private MediaEndpoints unbundled(int number) {
        MediaEndpoints written = MediaEndpoints.written(offer, answer, number);
        MediaStream stream = earlier == null ? null : earlier.stream(number);
        if (earlier == null || stream == null) {
            return inOneFamily(written);
        }
        MediaEndpoints before = earlier.endpoints(stream);
        MediaEndpoints now = inOneFamily(written.map(end -> following(before.of(end.party()), end)));
        return keepsConnection(before, now) ? now.keeping(before.active().party()) : now;
    }

    /** A zero address with port 9 says that ICE has no candidate yet (RFC 8840 4.1.1), and media goes on as it was. */
    private static MediaEndpoint following(MediaEndpoint before, MediaEndpoint written) {
        MediaEndpoint end = written.with(new PreviousAddresses(before.mediaAddress(), before.rtcpAddress()));
        if (!end.details().ice()) {
            return end;
        }
        TransportAddress given = end.transportAddress();
        TransportAddress last = before.transportAddress();
        if (isPlaceholder(given.address(), given.port())) {
            return end.at(new TransportAddress(
                    Source.PLACEHOLDER, last.address(), last.port(), last.rtcp(), given.rtcpMux()));
        }
        if (given.rtcp() != null && isPlaceholder(given.rtcpAddress(), given.rtcpPort())) {
            SdpFact.Rtcp kept = new SdpFact.Rtcp(given.rtcp().line(), last.rtcpPort(), last.rtcpAddress());
            return end.at(new TransportAddress(
                    Source.RTCP_PLACEHOLDER, given.address(), given.port(), kept, given.rtcpMux()));
        }
        return end;
    }

    private static boolean isPlaceholder(InetAddress address, int port) {
        return address.isAnyLocalAddress() && port == DISCARD_PORT;
    }

    /** RFC 6947 4.2: the family of the answer's address selects one of the offer's alternatives. */
    private static MediaEndpoints inOneFamily(MediaEndpoints ends) {
        MediaEndpoints next = ends;
        if (next.familiesDiffer()) {
            next = new MediaEndpoints(towards(ends.answerer(), ends.offerer()), ends.answerer(), null);
        }
        if (next.familiesDiffer()) {
            next = new MediaEndpoints(ends.offerer(), towards(ends.offerer(), ends.answerer()), null);
        }
        return next;
    }

    private static MediaEndpoint towards(MediaEndpoint other, MediaEndpoint end) {
        SdpFact.Alternative alternative = end.details().alternativeFor(requireNonNull(other.mediaAddress()));
        if (alternative == null || end.zeroMediaAddressLine() != null) {
            return end;
        }
        SdpFact.Rtcp rtcp =
                alternative.rtcpPort() == 0 ? null : new SdpFact.Rtcp(alternative.line(), alternative.rtcpPort(), null);
        return end.at(new TransportAddress(
                Source.ALTC,
                alternative.address(),
                alternative.port(),
                rtcp,
                end.transportAddress().rtcpMux()));
    }

    private static boolean keepsConnection(MediaEndpoints before, MediaEndpoints now) {
        if (!before.transport().isTcp() || !now.transport().isTcp()) {
            return false;
        }
        for (Party party : Party.values()) {
            MediaEndpoint was = before.of(party);
            MediaEndpoint end = now.of(party);
            if (!Objects.equals(was.mediaAddress(), end.mediaAddress())
                    || was.transportAddress().port() != end.transportAddress().port()
                    || asksForNewConnection(was, end, before.active().party() == party)) {
                return false;
            }
        }
        return true;
    }

    /**
     * By RFC 4145 5 a section without {@code a=connection} asks for a new one. But plain MSRP never has the attribute, so
     * its absence counts only beside an {@code a=setup} that takes the other role. An SDP that is merely sent again
     * asks for nothing (RFC 3264 8).
     */
    private static boolean asksForNewConnection(MediaEndpoint was, MediaEndpoint end, boolean wasActive) {
        TcpConnection wanted = end.details().tcpConnection();
        SdpAttribute otherRole = wasActive ? SdpAttribute.SETUP_PASSIVE : SdpAttribute.SETUP_ACTIVE;
        boolean changesRole = end.section().attributes().has(otherRole);
        boolean repeated = end.hasVersionOf(was)
                && wanted == was.details().tcpConnection()
                && changesRole == was.section().attributes().has(otherRole);
        return !repeated && (wanted == TcpConnection.NEW || (wanted == TcpConnection.UNSTATED && changesRole));
    }

    /**
     * The component whose transport this one uses: the first live one in the answer's group (RFC 8843 7.3.1), or itself.
     * An answer cannot bundle what the offer did not.
     */
    private int firstOfBundle(int number) {
        BundleMember offered = offer.sdp().detailsOf(number - 1).bundle();
        BundleMember accepted = answer.detailsOf(number - 1).bundle();
        if (offered == null || accepted == null) {
            return number;
        }
        int first = number;
        int lowest = accepted.position();
        for (int i = 0; i < answer.sections().size(); i++) {
            BundleMember inOffer = offer.sdp().detailsOf(i).bundle();
            BundleMember inAnswer = answer.detailsOf(i).bundle();
            if (inOffer != null
                    && inOffer.group() == offered.group()
                    && inAnswer != null
                    && inAnswer.group() == accepted.group()
                    && inAnswer.position() < lowest) {
                first = i + 1;
                lowest = inAnswer.position();
            }
        }
        return first;
    }

    private static MediaEndpoint bundledWith(TransportAddress first, MediaEndpoint end) {
        boolean rtcpMux = first.rtcpMux() || end.transportAddress().rtcpMux();
        return end.at(new TransportAddress(Source.BUNDLE, first.address(), first.port(), first.rtcp(), rtcpMux));
    }
}
