package io.sluice.adapter.explain;

import io.sluice.adapter.negotiation.Party;
import io.sluice.adapter.policy.DialogPolicy;
import io.sluice.adapter.policy.PolicyRule;
import io.sluice.adapter.policy.Reason;
import io.sluice.adapter.policy.SessionPolicy;
import io.sluice.session.Bearer;
import io.sluice.session.BearerLoss;
import io.sluice.session.RevocationReason;
import io.sluice.session.Session;
import io.sluice.session.SessionEvent;
import io.sluice.session.media.IpFlow;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One plain answer to "why can't they hear each other?": the first cause that applies.
 *
 * @param trouble false if all is well, or is as the parties asked
 */
public record Diagnosis(String text, boolean trouble) {

    private static final String NO_BEARER = "No GGSN has set up a bearer for the call.";

    /** RTCP alone is under 1% of a call's packets. */
    private static final int TRICKLE_DIVISOR = 50;

    private static final int TOLERATED_EXCESS_DIVISOR = 100;

    /** {@code policy} is what the call's SDP authorizes, or did until its release. */
    static Diagnosis of(Session session, SessionPolicy policy, Enforcement enforcement, @Nullable CallTraffic traffic) {
        List<DialogPolicy.FlowPolicy> media = policy.dialogs().stream()
                .flatMap(dialog -> dialog.components().stream())
                .flatMap(component -> component.flows().stream())
                .filter(flow -> flow.kind() != IpFlow.Kind.RTCP)
                .toList();
        if (media.isEmpty()) {
            return new Diagnosis(
                    session.isReleased() ? "The call ended with no media agreed." : "No media is agreed yet.", false);
        }
        return bearerFault(session, enforcement)
                .map(cause -> new Diagnosis(cause, true))
                .or(() -> closedGate(media)
                        .filter(gate -> !session.isReleased()
                                || traffic == null
                                || packetFault(session, media, traffic).isPresent()))
                .or(() -> packetFault(session, media, traffic).map(cause -> new Diagnosis(cause, true)))
                .orElseGet(() -> noFault(session, traffic));
    }

    private static Diagnosis noFault(Session session, @Nullable CallTraffic traffic) {
        if (session.bearers().isEmpty()
                && session.eventsOfThisCall().noneMatch(event -> event.type() == SessionEvent.Type.BEARER_AUTHORIZED)) {
            return new Diagnosis(NO_BEARER, true);
        }
        return new Diagnosis(
                traffic == null
                        ? "The gates were opened. No gateway has counted the packets."
                        : "Media passes as agreed.",
                false);
    }

    private static Optional<String> bearerFault(Session session, Enforcement enforcement) {
        if (session.bearers().stream().anyMatch(bearer -> bearer.lastDecision() == Bearer.LastDecision.FAILED)
                || session.eventsOfThisCall()
                        .anyMatch(event ->
                                RevocationReason.DECISION_FAILED.label().equals(event.reason()))) {
            return Optional.of("The GGSN did not carry out the decision.");
        }
        List<Bearer> live = session.bearers().stream().filter(Bearer::isLive).toList();
        return MissingBearer.of(session).stream()
                .findFirst()
                .map(missing -> "Component " + missing.component() + " has no bearer: " + missing.cause() + ".")
                .or(() -> Optional.of("The GGSN is away, so its gates may not be as shown.")
                        .filter(text -> live.stream().anyMatch(enforcement::isAway)))
                .or(() -> Optional.of(NO_BEARER)
                        .filter(text -> session.state() == Session.State.CONFIRMED && live.isEmpty()));
    }

    private static Optional<Diagnosis> closedGate(List<DialogPolicy.FlowPolicy> media) {
        return media.stream()
                .flatMap(flow -> Stream.of(Map.entry("from", flow.uplink()), Map.entry("to", flow.downlink())))
                .filter(each -> each.getValue().filter() != null
                        && !each.getValue().gate().open())
                .findFirst()
                .map(each -> {
                    Reason reason = each.getValue().gate().reason();
                    String gate = "The gate " + each.getKey() + " the UE is closed because ";
                    if (reason.rule() != PolicyRule.GATE_NOT_CURRENT && reason.rule() != PolicyRule.GATE_ZERO_ADDRESS) {
                        return new Diagnosis(gate + reason.rule().sentence() + ".", false);
                    }
                    return new Diagnosis(
                            gate + "of a hold: "
                                    + reason.lines().stream()
                                            .map(line -> line.fact().text() + " from the "
                                                    + (line.end().party() == Party.UE ? "UE" : "far end"))
                                            .collect(Collectors.joining(", "))
                                    + ".",
                            false);
                });
    }

    private static Optional<String> packetFault(
            Session session, List<DialogPolicy.FlowPolicy> media, @Nullable CallTraffic traffic) {
        if (session.bearers().stream().anyMatch(bearer -> bearer.state() == Bearer.State.LOST)
                || session.eventsOfThisCall().anyMatch(event -> BearerLoss.CAUSE.equals(event.reason()))) {
            return Optional.of("The UE sends nothing: its bearer has fallen to 0 kbit/s.");
        }
        if (traffic == null) {
            return Optional.empty();
        }
        long up = traffic.uplink().packets();
        long down = traffic.downlink().packets();
        if (up <= down / TRICKLE_DIVISOR
                && media.stream().anyMatch(flow -> flow.uplink().filter() != null)) {
            return Optional.of(
                    down == 0
                            ? "The UE sends nothing, and nothing arrives from the far end."
                            : "The UE sends nothing.");
        } else if (down <= up / TRICKLE_DIVISOR
                && media.stream().anyMatch(flow -> flow.downlink().filter() != null)) {
            return Optional.of("Nothing arrives from the far end.");
        } else if (traffic.uplink().policed() > up / TOLERATED_EXCESS_DIVISOR) {
            return Optional.of("Packets from the UE are over the rate, and are dropped.");
        }
        return Optional.of("Packets from the far end are over the rate, and are dropped.")
                .filter(text -> traffic.downlink().policed() > down / TOLERATED_EXCESS_DIVISOR);
    }
}
