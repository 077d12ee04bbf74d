package io.sluice.adapter.call;

import io.sluice.adapter.negotiation.Negotiation;
import io.sluice.adapter.policy.CallDemand;
import io.sluice.adapter.policy.Network;
import io.sluice.adapter.sdp.IpAddresses;
import io.sluice.session.Bearer;
import io.sluice.session.BearerDemand;
import io.sluice.session.BearerLoss;
import io.sluice.session.Session;
import io.sluice.session.TaggedFields;
import java.net.InetAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Puts a session in the network of its UE. */
record NetworkRules(List<Network> networks) {

    /** Takes what a request says of the UE and of its call. */
    Negotiation note(Negotiation negotiation, PcscfRequest request) {
        InetAddress given = request.ue();
        Negotiation next =
                given == null ? negotiation : negotiation.withUe(Network.of(given, networks) == null ? null : given);
        return request.details().emergency() ? next.with(Negotiation.EMERGENCY, "") : next;
    }

    /**
     * Records the network on the session. When a UE moves, its bearers stay at the old address until its media has moved
     * too.
     */
    Session place(Session session, Negotiation negotiation, Instant now) {
        InetAddress ue = negotiation.ue();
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
        boolean spared = !network.enforces() || negotiation.tagged().get(Negotiation.EMERGENCY) != null;
        return BearerDemand.endIfAllDenied(
                placed.with(placed.tagged()
                        .with(Session.UNENFORCED, spared ? "" : null)
                        .with(Session.BEARER_LOSS, lossTimer(placed, network, negotiation, now))),
                now);
    }

    /**
     * The Linux gateway takes a quiet bearer for a lost one, and cannot see a hold or early media that leaves every gate open. So in
     * its networks the timer runs only while the call talks.
     */
    private static @Nullable BearerLoss lossTimer(
            Session session, Network network, Negotiation negotiation, Instant now) {
        Duration after = network.endAfterLoss();
        if (after == null
                || (network.hasGateway() && (!negotiation.dialogs().confirmed() || CallDemand.isOnHold(negotiation)))) {
            return null;
        }
        BearerLoss running = session.tagged().get(Session.BEARER_LOSS);
        return new BearerLoss(after, running == null ? now : running.notBefore());
    }

    private static Session with(Session session, @Nullable String network, @Nullable String gatewayUe) {
        TaggedFields placed = session.tagged().with(Session.NETWORK, network).with(Session.GATEWAY_UE, gatewayUe);
        return session.with(network == null ? placed.with(Session.BEARER_LOSS, null) : placed);
    }

    private static boolean receivesAt(Session session, InetAddress ue) {
        return session.media().components().stream()
                .flatMap(component -> component.flows().stream())
                .flatMap(flow -> flow.downlink().gates().stream())
                .allMatch(gate -> IpAddresses.isSameHost(gate.filter().destination(), ue));
    }
}
