package io.sluice.adapter.policy;

import io.sluice.adapter.negotiation.Dialog;
import io.sluice.adapter.negotiation.Direction;
import io.sluice.adapter.negotiation.End;
import io.sluice.adapter.negotiation.Ends;
import io.sluice.adapter.negotiation.Exchange;
import io.sluice.adapter.negotiation.MediaStream;
import io.sluice.adapter.negotiation.Negotiation;
import io.sluice.adapter.policy.DialogPolicy.ComponentPolicy;
import io.sluice.adapter.policy.DialogPolicy.FlowPolicy;
import io.sluice.adapter.policy.DialogPolicy.LanePolicy;
import io.sluice.adapter.sdp.Addresses;
import io.sluice.adapter.sdp.Attribute;
import io.sluice.adapter.sdp.Fact;
import io.sluice.adapter.sdp.MediaType;
import io.sluice.session.media.Filter;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Works out what one answered dialog authorizes, as if it were the only one (TS 29.207 5.2.1.1). */
final class DialogAuthorizer {
    private static final int MAX_PORT = 65_535;

    private final Rules rules;
    private final Dialog dialog;
    private final Exchange exchange;
    private final Gates gates;
    private final List<Filter> denied = new ArrayList<>();
    private final List<Filter> allowed = new ArrayList<>();

    DialogAuthorizer(Rules rules, Negotiation negotiation, Dialog dialog, Exchange exchange) {
        this.rules = rules;
        this.dialog = dialog;
        this.exchange = exchange;
        this.gates = new Gates(rules.earlyMedia(), negotiation, dialog.earlyMedia());
    }

    DialogPolicy authorize() {
        List<ComponentPolicy> components = new ArrayList<>();
        for (MediaStream stream : exchange.streams()) {
            components.add(component(stream, exchange.ends(stream)));
        }
        return new DialogPolicy(dialog, components);
    }

    /** After {@link #authorize}: the filters on which this dialog's P-Early-Media allows nothing. */
    Set<Filter> deniedEarlyMedia() {
        Set<Filter> filters = new HashSet<>(denied);
        allowed.forEach(filters::remove);
        return filters;
    }

    private ComponentPolicy component(MediaStream stream, Ends ends) {
        List<FlowPolicy> flows = new ArrayList<>();
        for (FlowSlot slot : FlowSlot.of(ends)) {
            flows.add(new FlowPolicy(
                    flows.size() + 1,
                    slot.kind(),
                    lane(stream, ends, slot, Direction.UPLINK),
                    lane(stream, ends, slot, Direction.DOWNLINK)));
        }
        MediaType type = ends.mediaType();
        Rule rule = classRule(stream, type);
        Reason reason =
                Reason.of(rule).citing(ends.offerer(), ends.offerer().section().media());
        if (rule == Rule.CLASS_STREAMING) {
            reason = reason.citing(
                    Gates.directions(rule, ends.offerer(), ends.answerer()).lines());
            return new ComponentPolicy(stream, type, rules.classes().streaming(), reason, flows);
        }
        return new ComponentPolicy(stream, type, rules.classes().of(type), reason, flows);
    }

    private Rule classRule(MediaStream stream, MediaType type) {
        if (!type.isAudioOrVideo()) {
            return Rule.CLASS_MEDIA_TYPE;
        }
        if (!exchange.isStreaming()) {
            return Rule.CLASS_CONVERSATIONAL;
        }
        return stream.conversational() ? Rule.CLASS_KEPT : Rule.CLASS_STREAMING;
    }

    private LanePolicy lane(MediaStream stream, Ends ends, FlowSlot slot, Direction direction) {
        End sender = ends.of(direction.sender());
        End receiver = ends.of(direction.receiver());
        if (!slot.isRtcp() && !stream.authorized().has(direction)) {
            return LanePolicy.none(Gates.directions(Rule.NOT_AUTHORIZED, sender, receiver));
        }
        InetAddress destination = slot.address(receiver);
        if (destination == null) {
            return LanePolicy.none(Reason.of(Rule.NO_ADDRESS).citing(receiver, slot.zeroAddress(receiver)));
        }
        if (slot.port(receiver) > MAX_PORT) {
            return LanePolicy.none(
                    Reason.of(Rule.NO_PORT).citing(receiver, receiver.section().media()));
        }
        boolean anyPort = ends.transport().isTcp() && ends.active().party() == receiver.party();
        InetAddress source = source(slot.address(sender), destination);
        Filter filter = new Filter(
                ends.transport().protocol(), source, destination, anyPort ? Filter.ANY_PORT : slot.port(receiver));
        Reason reason = anyPort ? activeEnd(ends, receiver) : destination(slot, receiver);
        boolean deniesEarlyMedia =
                gates.earlyMediaBar(stream.number(), ends, slot, direction) == Rule.GATE_EARLY_MEDIA_DENIED;
        (deniesEarlyMedia ? denied : allowed).add(filter);
        return new LanePolicy(
                Rates.of(slot.kind(), ends, direction, rules.defaultRates()),
                filter,
                source == null ? reason : reason.citing(sender, sender.connection()),
                gates.decide(stream.number(), ends, slot, direction));
    }

    /** An IPv6 host may send from any address of its /64. */
    private @Nullable InetAddress source(@Nullable InetAddress sender, InetAddress destination) {
        return rules.ipv6Source() == Rules.Ipv6Source.PREFIX
                        && sender != null
                        && Addresses.isV6(sender)
                        && Addresses.isV6(destination)
                ? Addresses.prefix64(sender)
                : null;
    }

    private static Reason destination(FlowSlot slot, End receiver) {
        Fact.Rtcp stated = slot.isRtcp() ? receiver.section().rtcp() : null;
        Rule rule = Rule.FILTER_MEDIA;
        if (slot.zeroAddress(receiver) != null) {
            rule = Rule.FILTER_KEPT_ADDRESS;
        } else if (slot.isRtcp()) {
            rule = stated == null ? Rule.FILTER_RTCP_NEXT_PORT : Rule.FILTER_RTCP_STATED;
        }
        return Reason.of(rule)
                .citing(receiver, receiver.connection())
                .citing(receiver, stated == null ? receiver.section().media() : stated);
    }

    private static Reason activeEnd(Ends ends, End receiver) {
        Reason reason = Reason.of(Rule.FILTER_TCP_ACTIVE).citing(receiver, receiver.connection());
        for (End end : List.of(ends.offerer(), ends.answerer())) {
            reason = reason.citing(end, end.section().settings().get(Attribute.SETUP_ACTIVE));
        }
        return reason;
    }
}
