package io.sluice.adapter.policy;

import io.sluice.adapter.negotiation.End;
import io.sluice.adapter.negotiation.Ends;
import io.sluice.adapter.negotiation.Party;
import io.sluice.adapter.sdp.Fact;
import io.sluice.session.media.Flow;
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
record FlowSlot(Flow.Kind kind, int pair) {
    /** The flows of a component in the order of their numbers: by the UE's ports, rising (TS 29.207 annex C). */
    static List<FlowSlot> of(Ends ends) {
        if (!ends.transport().hasRtcp()) {
            return List.of(new FlowSlot(Flow.Kind.MEDIA, 0));
        }
        int pairs = Math.min(
                ends.offerer().section().media().portCount(),
                ends.answerer().section().media().portCount());
        List<FlowSlot> slots = new ArrayList<>(2 * pairs);
        for (int pair = 0; pair < pairs; pair++) {
            if (ends.isMultiplexed()) {
                slots.add(new FlowSlot(Flow.Kind.MUXED, pair));
            } else {
                slots.add(new FlowSlot(Flow.Kind.MEDIA, pair));
                slots.add(new FlowSlot(Flow.Kind.RTCP, pair));
            }
        }
        End ue = ends.of(Party.UE);
        slots.sort(Comparator.comparingInt((FlowSlot slot) -> slot.port(ue)).thenComparing(FlowSlot::isRtcp));
        return slots;
    }

    boolean isRtcp() {
        return kind == Flow.Kind.RTCP;
    }

    /** RFC 4566 5.14 and RFC 3605 2.1. */
    int port(End end) {
        int first = end.section().media().port();
        if (isRtcp()) {
            Fact.Rtcp stated = end.section().rtcp();
            first = stated == null ? first + 1 : stated.port();
        }
        return first + 2 * pair;
    }

    @Nullable
    InetAddress address(End end) {
        return isRtcp() ? end.rtcpAddress() : end.mediaAddress();
    }

    /** The line by which that end asks to be sent nothing on this flow. */
    @Nullable
    Fact zeroAddress(End end) {
        return isRtcp() ? end.rtcpZero() : end.mediaZero();
    }
}
