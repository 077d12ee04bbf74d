package io.sluice.adapter.policy;

import io.sluice.adapter.negotiation.Direction;
import io.sluice.adapter.negotiation.EarlyMedia;
import io.sluice.adapter.negotiation.End;
import io.sluice.adapter.negotiation.Ends;
import io.sluice.adapter.negotiation.Negotiation;
import io.sluice.adapter.policy.DialogPolicy.Verdict;
import io.sluice.adapter.sdp.Fact;
import org.jspecify.annotations.Nullable;

/** Decides the gates of one dialog (TS 29.207 5.2.1.4). The first rule that applies holds. */
record Gates(Rules.EarlyMediaMode mode, Negotiation negotiation, EarlyMedia header) {
    Verdict decide(int component, Ends ends, FlowSlot slot, Direction direction) {
        End sender = ends.of(direction.sender());
        End receiver = ends.of(direction.receiver());
        if (negotiation.overrides().covers(component, direction)) {
            return new Verdict(false, Reason.of(Rule.GATE_OVERRIDE));
        }
        Fact zero = slot.zeroAddress(receiver);
        if (zero != null) {
            return new Verdict(false, Reason.of(Rule.GATE_ZERO_ADDRESS).citing(receiver, zero));
        }
        Rule barred = earlyMediaBar(component, ends, slot, direction);
        if (barred != null) {
            return new Verdict(false, Reason.of(barred));
        }
        Rule open = negotiation.dialogs().confirmed() ? null : Rule.GATE_EARLY_MEDIA_ALLOWED;
        if (slot.isRtcp() || ends.isAlwaysTwoWay()) {
            Rule rule = slot.isRtcp() ? Rule.GATE_RTCP : Rule.GATE_TWO_WAY;
            return new Verdict(true, Reason.of(open == null ? rule : open));
        }
        if (!ends.current().has(direction)) {
            return new Verdict(false, directions(Rule.GATE_NOT_CURRENT, sender, receiver));
        }
        return new Verdict(true, directions(open == null ? Rule.GATE_CURRENT : open, sender, receiver));
    }

    /** Why early media keeps a gate closed; null if it does not. */
    @Nullable
    Rule earlyMediaBar(int component, Ends ends, FlowSlot slot, Direction direction) {
        if (negotiation.dialogs().confirmed() || mode == Rules.EarlyMediaMode.OPEN) {
            return null;
        }
        if (mode == Rules.EarlyMediaMode.CLOSED) {
            return Rule.GATE_EARLY_MEDIA_OFF;
        }
        if (!header.isGiven()) {
            return Rule.GATE_EARLY_MEDIA_NOT_GIVEN;
        }
        EarlyMedia.Value value = header.of(component);
        boolean twoWay = slot.isRtcp() || ends.isAlwaysTwoWay();
        boolean allowed = twoWay ? value != EarlyMedia.Value.INACTIVE : value.allows(direction, negotiation.caller());
        return allowed ? null : Rule.GATE_EARLY_MEDIA_DENIED;
    }

    static Reason directions(Rule rule, End sender, End receiver) {
        return Reason.of(rule)
                .citing(sender, sender.section().direction())
                .citing(receiver, receiver.section().direction());
    }
}
