package io.sluice.adapter.call;

import io.sluice.adapter.negotiation.Negotiation;
import io.sluice.adapter.negotiation.NegotiationFormat;
import io.sluice.adapter.negotiation.Party;
import io.sluice.adapter.negotiation.RefusedException;
import io.sluice.adapter.policy.CallDemand;
import io.sluice.adapter.policy.Network;
import io.sluice.adapter.policy.PolicySettings;
import io.sluice.adapter.sdp.IpAddresses;
import io.sluice.adapter.sdp.Sdp;
import io.sluice.adapter.sdp.SdpFact;
import io.sluice.go.Direction;
import io.sluice.session.Booking;
import io.sluice.session.Load;
import io.sluice.session.Session;
import io.sluice.session.Share;
import java.net.InetAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Works out what a call books in its network, and what follows if that does not fit. The books themselves are elsewhere. */
public record AdmissionRules(List<Network> networks, PolicySettings settings) {

    /** What each of a share's {@linkplain Share#figures figures} counts. */
    private static final List<String> UNITS = List.of("calls", "bit/s of uplink", "bit/s of downlink");

    private static final Share ANY_CALLS = new Share(new Load(Load.UNLIMITED, 0, 0), new Load(Load.UNLIMITED, 0, 0));

    /** A negotiation, and the share that it needs. */
    record Admitted(Negotiation negotiation, Share share) {}

    /**
     * Sizes a call after a request.
     *
     * @param last the session's booking before the request
     * @param room if given, the call is cut to fit it
     */
    Admitted size(
            Negotiation before, Negotiation after, PcscfRequest request, @Nullable Booking last, @Nullable Share room) {
        InetAddress ue = after.ue();
        Network network = ue == null ? null : Network.of(ue, networks);
        if (network == null) {
            return new Admitted(after, Share.NONE);
        }
        CallDemand demand = new CallDemand(after, settings, address -> network.equals(Network.of(address, networks)));
        Negotiation sized = after;
        for (Direction direction : Direction.values()) {
            if (room != null) {
                sized = sized.withCeiling(direction, demand.ceilingFor(room, direction));
            } else if (request instanceof PcscfRequest.Answer) { // Each answer tries again for all that the SDP asks.
                sized = sized.withCeiling(direction, Load.UNLIMITED);
            }
        }
        Share share = demand.share(sized::ceiling, room == null ? direction -> Load.UNLIMITED : sized::ceiling);
        Share beforeHold = before.tagged().get(Negotiation.BEFORE_HOLD);
        if (!before.dialogs().confirmed()
                || !CallDemand.isOnHold(after)
                || last == null
                || !last.network().equals(network.name())) {
            beforeHold = null;
        } else if (!CallDemand.isOnHold(before)) {
            beforeHold = last.share();
        }
        if (beforeHold != null) {
            share = share.with(room == null ? beforeHold : beforeHold.with(room, Math::min), Math::max);
        }
        return new Admitted(sized.with(Negotiation.BEFORE_HOLD, beforeHold), share);
    }

    /** Records the share on a session that {@link NetworkRules} has placed. */
    static Session book(Session session, @Nullable InetAddress ue, Share share) {
        String network = session.tagged().get(Session.NETWORK);
        if (network == null || ue == null || session.isReleased()) {
            return session.withoutBooking();
        }

        return session.with(session.tagged()
                .with(Session.BOOKING, Booking.after(Booking.of(session), network, IpAddresses.host(ue), share)));
    }

    /**
     * The limits that a booking has to meet. What the session already holds is never in question, so lowering a limit ends no
     * call. A request that cannot be refused cannot be held to a number of calls either.
     */
    public static Share limitsFor(Network network, Share wanted, Share held, PcscfRequest request) {
        Share raised = wanted.with(held, (more, less) -> more > less ? 0 : Load.UNLIMITED);
        return network.limits()
                .with(raised, Math::max)
                .with(request.canBeRefused() ? Share.NONE : ANY_CALLS, Math::max);
    }

    /** The most that a call which cannot be refused can have beside the others. It is never less than the call holds. */
    public static Share room(Network network, Share others, Share held) {
        return network.limits()
                .with(ANY_CALLS, Math::max)
                .with(others, (limit, booked) -> limit - booked)
                .with(held, Math::max);
    }

    /** The refusal of a booking, of which the figure at {@code exceeded} is over its limit. */
    public static RefusedException refusal(Network network, Booking wanted, Share others, int exceeded) {
        boolean ofUe = exceeded < UNITS.size();
        return new RefusedException(
                ofUe ? RefusedException.Fault.UE_LIMIT : RefusedException.Fault.NETWORK_FULL,
                "%s may have %d %s; other calls have %d, and this one needs %d"
                        .formatted(
                                ofUe ? "the UE " + wanted.ue() : "the network " + network.name(),
                                network.limits().figures().get(exceeded),
                                UNITS.get(exceeded % UNITS.size()),
                                others.figures().get(exceeded),
                                wanted.share().figures().get(exceeded)));
    }

    /**
     * The refusal of a UE's offer of media at another's address; null for any other request. A zero address asks for no media, and
     * an {@code a=altc} of the UE's own leaves the choice to the answer.
     */
    public static @Nullable RefusedException addressRefusal(Session after, PcscfRequest request) {
        if (!(request instanceof PcscfRequest.Offer offer) || offer.from() != Party.UE) {
            return null;
        }
        InetAddress ue = NegotiationFormat.read(after.negotiation()).ue();
        Sdp sdp = offer.sdp();
        for (int index = 0; ue != null && index < sdp.sections().size(); index++) {
            SdpFact.Connection connection = sdp.sections().get(index).connection();
            SdpFact.Alternative alternative = sdp.detailsOf(index).alternativeFor(ue);
            if (connection != null
                    && !connection.address().isAnyLocalAddress()
                    && !IpAddresses.isSameHost(connection.address(), ue)
                    && (alternative == null || !IpAddresses.isSameHost(alternative.address(), ue))) {
                return new RefusedException(
                        RefusedException.Fault.UE_ADDRESS,
                        "line " + connection.line() + " of the offer has the media address "
                                + IpAddresses.text(connection.address()) + ", but the UE signals from "
                                + IpAddresses.text(ue));
            }
        }
        return null;
    }

    public static boolean isEmergency(Session session) {
        return NegotiationFormat.read(session.negotiation()).tagged().get(Negotiation.EMERGENCY) != null;
    }
}
