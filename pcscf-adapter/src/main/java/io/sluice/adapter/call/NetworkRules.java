package io.sluice.adapter.call;

import io.sluice.adapter.negotiation.Negotiation;
import io.sluice.adapter.negotiation.Party;
import io.sluice.adapter.negotiation.RefusedException;
import io.sluice.adapter.policy.Network;
import io.sluice.adapter.sdp.IpAddresses;
import io.sluice.adapter.sdp.Sdp;
import io.sluice.adapter.sdp.SdpFact;
import io.sluice.session.Bearer;
import io.sluice.session.BearerDemand;
import io.sluice.session.Session;
import java.net.InetAddress;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Puts a session in the network of its UE, and holds a UE there to its own address. */
record NetworkRules(List<Network> networks) {

    /** Takes the {@code ue} of an offer or answer, and refuses a UE's offer of media at another's address, except in an emergency. */
    Negotiation admit(Negotiation negotiation, PcscfRequest request) {
        InetAddress given = request.ue();
        Negotiation next =
                given == null ? negotiation : negotiation.withUe(Network.of(given, networks) == null ? null : given);
        next = request.details().emergency() ? next.with(Negotiation.EMERGENCY, "") : next;
        InetAddress ue = next.ue();
        if (ue != null
                && request instanceof PcscfRequest.Offer offer
                && offer.from() == Party.UE
                && next.tagged().get(Negotiation.EMERGENCY) == null) {
            requireOwnAddresses(offer.sdp(), ue);
        }
        return next;
    }

    /**
     * Records the network on the session. When a UE moves, its bearers stay at the old address until its media has moved
     * too.
     */
    Session place(Session session, @Nullable InetAddress ue, Instant now) {
        Network network = ue == null ? null : Network.of(ue, networks);
        if (ue == null || network == null) {
            return session.tagged().get(Session.NETWORK) == null ? session : with(session, null, null);
        }
        String stored = session.tagged().get(Session.GATEWAY_UE);
        InetAddress before = stored == null ? null : IpAddresses.parse(stored);
        Session placed = with(session, network.name(), network.hasGateway() ? IpAddresses.text(ue) : null);
        if (before != null && !IpAddresses.isSameHost(before, ue)) {
            placed = receivesAt(session, ue)
                    ? placed.withBearers(bearer -> bearer.with(bearer.tagged().with(Bearer.LEFT_BY_UE, "")))
                    : session;
        }
        return BearerDemand.endIfAllDenied(placed, now);
    }

    private static Session with(Session session, @Nullable String network, @Nullable String gatewayUe) {
        return session.with(session.tagged().with(Session.NETWORK, network).with(Session.GATEWAY_UE, gatewayUe));
    }

    private static boolean receivesAt(Session session, InetAddress ue) {
        return session.media().components().stream()
                .flatMap(component -> component.flows().stream())
                .flatMap(flow -> flow.downlink().gates().stream())
                .allMatch(gate -> IpAddresses.isSameHost(gate.filter().destination(), ue));
    }

    /** A zero address asks for no media. An {@code a=altc} of the UE's own leaves the choice to the answer. */
    private static void requireOwnAddresses(Sdp offer, InetAddress ue) {
        for (int index = 0; index < offer.sections().size(); index++) {
            SdpFact.Connection connection = offer.sections().get(index).connection();
            SdpFact.Alternative alternative = offer.detailsOf(index).alternativeFor(ue);
            if (offer.isLive(index)
                    && connection != null
                    && !connection.address().isAnyLocalAddress()
                    && !IpAddresses.isSameHost(connection.address(), ue)
                    && (alternative == null || !IpAddresses.isSameHost(alternative.address(), ue))) {
                throw new RefusedException(
                        RefusedException.Fault.UE_ADDRESS,
                        "line " + connection.line() + " of the offer has the media address "
                                + IpAddresses.text(connection.address()) + ", but the UE signals from "
                                + IpAddresses.text(ue));
            }
        }
    }
}
