package io.sluice.adapter.policy;

import io.sluice.adapter.negotiation.EarlyMedia;
import io.sluice.adapter.negotiation.MediaEndpoint;
import io.sluice.adapter.negotiation.MediaEndpoints;
import io.sluice.adapter.negotiation.Negotiation;
import io.sluice.adapter.negotiation.Party;
import io.sluice.adapter.policy.DialogPolicy.GateState;
import io.sluice.adapter.sdp.SdpFact;
import io.sluice.go.Direction;
import org.jspecify.annotations.Nullable;

/** Decides the gates of one dialog (TS 29.207 5.2.1.4). The first rule that applies holds. */
record GateRules(PolicySettings.EarlyMediaMode mode, Negotiation negotiation, EarlyMedia header) {
    GateState decide(int component, MediaEndpoints endpoints, FlowPosition position, Direction direction) {
        MediaEndpoint sender = endpoints.of(Party.senderOf(direction));
        MediaEndpoint receiver = endpoints.of(Party.receiverOf(direction));
        if (negotiation.overrides().covers(component, direction)) {
            return new GateState(false, Reason.of(PolicyRule.GATE_OVERRIDE));
        }
        SdpFact zero = position.zeroAddress(receiver);
        if (zero != null) {
            return new GateState(false, Reason.of(PolicyRule.GATE_ZERO_ADDRESS).citing(receiver, zero));
        }
        PolicyRule barred = earlyMediaRestriction(component, endpoints, position, direction);
        if (barred != null) {
            return new GateState(false, Reason.of(barred));
        }
        PolicyRule open = negotiation.dialogs().confirmed() ? null : PolicyRule.GATE_EARLY_MEDIA_ALLOWED;
        if (position.isRtcp() || endpoints.isAlwaysTwoWay()) {
            PolicyRule rule = position.isRtcp() ? PolicyRule.GATE_RTCP : PolicyRule.GATE_TWO_WAY;
            return new GateState(true, Reason.of(open == null ? rule : open));
        }
        if (!endpoints.currentDirections().has(direction)) {
            return new GateState(false, citingDirections(PolicyRule.GATE_NOT_CURRENT, sender, receiver));
        }
        return new GateState(true, citingDirections(open == null ? PolicyRule.GATE_CURRENT : open, sender, receiver));
    }

    /** Why early media keeps a gate closed; null if it does not. */
    @Nullable
    PolicyRule earlyMediaRestriction(
            int component, MediaEndpoints endpoints, FlowPosition position, Direction direction) {
        if (negotiation.dialogs().confirmed() || mode == PolicySettings.EarlyMediaMode.OPEN) {
            return null;
        }
        if (mode == PolicySettings.EarlyMediaMode.CLOSED) {
            return PolicyRule.GATE_EARLY_MEDIA_OFF;
        }
        boolean twoWay = position.isRtcp() || endpoints.isAlwaysTwoWay();
        if (!header.isGiven()) {
            boolean announces =
                    mode == PolicySettings.EarlyMediaMode.DOWNLINK && (twoWay || direction == Direction.DOWNLINK);
            return announces ? null : PolicyRule.GATE_EARLY_MEDIA_NOT_GIVEN;
        }
        EarlyMedia.Value value = header.of(component);
        boolean allowed = twoWay ? value != EarlyMedia.Value.INACTIVE : value.allows(direction, negotiation.caller());
        return allowed ? null : PolicyRule.GATE_EARLY_MEDIA_DENIED;
    }

    static Reason citingDirections(PolicyRule rule, MediaEndpoint sender, MediaEndpoint receiver) {
        return Reason.of(rule)
                .citing(sender, sender.section().direction())
                .citing(receiver, receiver.section().direction());
    }
}
