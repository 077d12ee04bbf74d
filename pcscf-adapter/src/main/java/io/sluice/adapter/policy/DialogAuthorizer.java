package io.sluice.adapter.policy;

import io.sluice.adapter.negotiation.Dialog;
import io.sluice.adapter.negotiation.Exchange;
import io.sluice.adapter.negotiation.MediaEndpoint;
import io.sluice.adapter.negotiation.MediaEndpoints;
import io.sluice.adapter.negotiation.MediaStream;
import io.sluice.adapter.negotiation.Negotiation;
import io.sluice.adapter.negotiation.Party;
import io.sluice.adapter.policy.DialogPolicy.ComponentPolicy;
import io.sluice.adapter.policy.DialogPolicy.FlowDirectionPolicy;
import io.sluice.adapter.policy.DialogPolicy.FlowPolicy;
import io.sluice.adapter.sdp.IpAddresses;
import io.sluice.adapter.sdp.MediaType;
import io.sluice.adapter.sdp.SdpAttribute;
import io.sluice.adapter.sdp.SdpFact;
import io.sluice.go.Direction;
import io.sluice.session.media.FlowFilter;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Works out what one answered dialog authorizes, as if it were the only one (TS 29.207 5.2.1.1). */
final class DialogAuthorizer {
    private static final int MAX_PORT = 65_535;

    private final PolicySettings settings;
    private final Dialog dialog;
    private final Exchange exchange;
    private final Negotiation negotiation;
    private final boolean inNetwork;
    private final GateRules gates;
    private final RateRules rates;
    private final List<FlowFilter> denied = new ArrayList<>();
    private final List<FlowFilter> allowed = new ArrayList<>();

    DialogAuthorizer(PolicySettings settings, Negotiation negotiation, Dialog dialog, Exchange exchange) {
        this.settings = settings;
        this.negotiation = negotiation;
        this.dialog = dialog;
        this.exchange = exchange;
        this.inNetwork = negotiation.ue() != null;
        this.gates = new GateRules(settings.earlyMedia(), negotiation, dialog.earlyMedia());
        this.rates = new RateRules(exchange, settings.defaultRates());
    }

    DialogPolicy authorize() {
        List<ComponentPolicy> components = new ArrayList<>();
        for (MediaStream stream : exchange.streams()) {
            components.add(component(stream, exchange.endpoints(stream)));
        }
        return new DialogPolicy(dialog, components);
    }

    /** After {@link #authorize}: the filters on which this dialog's P-Early-Media allows nothing. */
    Set<FlowFilter> deniedEarlyMedia() {
        Set<FlowFilter> filters = new HashSet<>(denied);
        allowed.forEach(filters::remove);
        return filters;
    }

    private ComponentPolicy component(MediaStream stream, MediaEndpoints endpoints) {
        List<FlowPolicy> flows = new ArrayList<>();
        for (FlowPosition position : FlowPosition.of(endpoints)) {
            flows.add(new FlowPolicy(
                    flows.size() + 1,
                    position.kind(),
                    flowDirection(stream, endpoints, position, Direction.UPLINK),
                    flowDirection(stream, endpoints, position, Direction.DOWNLINK)));
        }
        MediaType type = endpoints.mediaType();
        PolicyRule rule = classRule(stream, type);
        Reason reason = Reason.of(rule)
                .citing(endpoints.offerer(), endpoints.offerer().section().media());
        if (rule == PolicyRule.CLASS_STREAMING) {
            reason = reason.citing(GateRules.citingDirections(rule, endpoints.offerer(), endpoints.answerer())
                    .lines());
            return new ComponentPolicy(stream, type, settings.streamingClass(), reason, flows);
        }
        return new ComponentPolicy(stream, type, settings.classes().get(type), reason, flows);
    }

    private PolicyRule classRule(MediaStream stream, MediaType type) {
        if (!type.isAudioOrVideo()) {
            return PolicyRule.CLASS_MEDIA_TYPE;
        }
        if (!exchange.isStreaming()) {
            return PolicyRule.CLASS_CONVERSATIONAL;
        }
        return stream.conversational() ? PolicyRule.CLASS_KEPT : PolicyRule.CLASS_STREAMING;
    }

    private FlowDirectionPolicy flowDirection(
            MediaStream stream, MediaEndpoints endpoints, FlowPosition position, Direction direction) {
        MediaEndpoint sender = endpoints.of(Party.senderOf(direction));
        MediaEndpoint receiver = endpoints.of(Party.receiverOf(direction));
        if (!position.isRtcp() && !stream.authorized().has(direction)) {
            return FlowDirectionPolicy.none(GateRules.citingDirections(PolicyRule.NOT_AUTHORIZED, sender, receiver));
        }
        InetAddress destination = position.address(receiver);
        if (destination == null) {
            return FlowDirectionPolicy.none(
                    Reason.of(PolicyRule.NO_ADDRESS).citing(receiver, position.zeroAddress(receiver)));
        }
        if (isRtcpElsewhere(position, receiver)) {
            return FlowDirectionPolicy.none(Reason.of(PolicyRule.NO_RTCP_ELSEWHERE)
                    .citing(receiver, receiver.section().rtcp()));
        }
        if (position.port(receiver) > MAX_PORT) {
            return FlowDirectionPolicy.none(Reason.of(PolicyRule.NO_PORT)
                    .citing(receiver, receiver.section().media()));
        }
        boolean anyPort = endpoints.transport().isTcp() && endpoints.active().party() == receiver.party();
        InetAddress source = source(
                isRtcpElsewhere(position, sender) ? sender.mediaAddress() : position.address(sender), destination);
        FlowFilter filter = new FlowFilter(
                endpoints.transport().protocol(),
                source,
                destination,
                anyPort ? FlowFilter.ANY_PORT : position.port(receiver));
        Reason reason = anyPort ? activeEnd(endpoints, receiver) : destination(position, receiver);
        boolean deniesEarlyMedia = gates.earlyMediaRestriction(stream.number(), endpoints, position, direction)
                == PolicyRule.GATE_EARLY_MEDIA_DENIED;
        (deniesEarlyMedia ? denied : allowed).add(filter);
        return new FlowDirectionPolicy(
                withinCeiling(rates.of(position.kind(), endpoints, direction), direction),
                filter,
                source == null ? reason : reason.citing(sender, addressLine(sender)),
                gates.decide(stream.number(), endpoints, position, direction));
    }

    private DialogPolicy.Rate withinCeiling(DialogPolicy.Rate asked, Direction direction) {
        long ceiling = negotiation.ceiling(direction);
        return asked.value() <= ceiling
                ? asked
                : new DialogPolicy.Rate(
                        ceiling,
                        Reason.of(PolicyRule.RATE_NO_ROOM).citing(asked.reason().lines()));
    }

    /** A gateway would refuse the whole bearer for such a filter. */
    private boolean isRtcpElsewhere(FlowPosition position, MediaEndpoint end) {
        if (!inNetwork || !position.isRtcp() || end.party() != Party.UE) {
            return false;
        }
        InetAddress media = end.mediaAddress();
        InetAddress rtcp = end.rtcpAddress();
        return rtcp != null && (media == null || !IpAddresses.isSameHost(media, rtcp));
    }

    /** An IPv6 host may send from any address of its /64. */
    private @Nullable InetAddress source(@Nullable InetAddress sender, InetAddress destination) {
        return settings.ipv6Source() == PolicySettings.Ipv6Source.PREFIX
                        && sender != null
                        && IpAddresses.isV6(sender)
                        && IpAddresses.isV6(destination)
                ? IpAddresses.prefix64(sender)
                : null;
    }

    private static Reason destination(FlowPosition position, MediaEndpoint receiver) {
        SdpFact.Rtcp stated = position.isRtcp() ? receiver.section().rtcp() : null;
        PolicyRule own = stated == null ? PolicyRule.FILTER_RTCP_NEXT_PORT : PolicyRule.FILTER_RTCP_STATED;
        PolicyRule rule = switch (receiver.transportAddress().source()) {
            case SECTION -> position.isRtcp() ? own : PolicyRule.FILTER_MEDIA;
            case PLACEHOLDER -> PolicyRule.FILTER_ICE_PLACEHOLDER;
            case RTCP_PLACEHOLDER -> position.isRtcp() ? PolicyRule.FILTER_ICE_PLACEHOLDER : PolicyRule.FILTER_MEDIA;
            case ALTC -> PolicyRule.FILTER_ALTC;
            case BUNDLE -> PolicyRule.FILTER_BUNDLE;
        };
        Reason reason = Reason.of(position.zeroAddress(receiver) == null ? rule : PolicyRule.FILTER_KEPT_ADDRESS)
                .citing(receiver, addressLine(receiver));
        return rule == PolicyRule.FILTER_ALTC
                ? reason
                : reason.citing(receiver, stated == null ? receiver.section().media() : stated);
    }

    /** The line of the end's own section that gives its address; null if another section does. */
    private static @Nullable SdpFact addressLine(MediaEndpoint end) {
        return switch (end.transportAddress().source()) {
            case ALTC -> end.details().alternativeFor(end.transportAddress().address());
            case BUNDLE -> null;
            default -> end.connection();
        };
    }

    private static Reason activeEnd(MediaEndpoints endpoints, MediaEndpoint receiver) {
        if (endpoints.keptActive() != null) {
            return Reason.of(PolicyRule.FILTER_TCP_KEPT).citing(receiver, addressLine(receiver));
        }
        Reason reason = Reason.of(PolicyRule.FILTER_TCP_ACTIVE).citing(receiver, addressLine(receiver));
        for (MediaEndpoint endpoint : List.of(endpoints.offerer(), endpoints.answerer())) {
            reason = reason.citing(endpoint, endpoint.section().attributes().get(SdpAttribute.SETUP_ACTIVE));
        }
        return reason;
    }
}
