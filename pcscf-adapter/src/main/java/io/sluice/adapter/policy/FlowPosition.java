package io.sluice.adapter.policy;

import io.sluice.adapter.negotiation.MediaEndpoint;
import io.sluice.adapter.negotiation.MediaEndpoints;
import io.sluice.adapter.negotiation.Party;
import io.sluice.adapter.negotiation.TransportAddress;
import io.sluice.adapter.sdp.SdpFact;
import io.sluice.session.media.IpFlow;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One flow of a component.
 *
 * @param pair which of the {@code port/n} pairs it belongs to, from 0
 */
record FlowPosition(IpFlow.Kind kind, int pair) {
    /** The flows of a component in the order of their numbers: by the UE's ports, rising (TS 29.207 annex C). */
    static List<FlowPosition> of(MediaEndpoints endpoints) {
        if (!endpoints.transport().hasRtcp()) {
            return List.of(new FlowPosition(IpFlow.Kind.MEDIA, 0));
        }
        int pairs = Math.min(
                endpoints.offerer().section().media().portCount(),
                endpoints.answerer().section().media().portCount());
        List<FlowPosition> slots = new ArrayList<>(2 * pairs);
        for (int pair = 0; pair < pairs; pair++) {
            if (endpoints.isMultiplexed()) {
                slots.add(new FlowPosition(IpFlow.Kind.MUXED, pair));
            } else {
                slots.add(new FlowPosition(IpFlow.Kind.MEDIA, pair));
                slots.add(new FlowPosition(IpFlow.Kind.RTCP, pair));
            }
        }
        MediaEndpoint ue = endpoints.of(Party.UE);
        slots.sort(Comparator.comparingInt((FlowPosition position) -> position.port(ue))
                .thenComparing(FlowPosition::isRtcp));
        return slots;
    }

    boolean isRtcp() {
        return kind == IpFlow.Kind.RTCP;
    }

    /** RFC 4566 5.14 and RFC 3605 2.1. */
    int port(MediaEndpoint endpoint) {
        TransportAddress first = endpoint.transportAddress();
        return (isRtcp() ? first.rtcpPort() : first.port()) + 2 * pair;
    }

    @Nullable
    InetAddress address(MediaEndpoint endpoint) {
        return isRtcp() ? endpoint.rtcpAddress() : endpoint.mediaAddress();
    }

    /** The line by which that end asks to be sent nothing on this flow. */
    @Nullable
    SdpFact zeroAddress(MediaEndpoint endpoint) {
        return isRtcp() ? endpoint.zeroRtcpAddressLine() : endpoint.zeroMediaAddressLine();
    }
}
