package io.sluice.adapter.policy;

import io.sluice.adapter.negotiation.Dialog;
import io.sluice.adapter.negotiation.MediaStream;
import io.sluice.adapter.negotiation.Negotiation;
import io.sluice.adapter.policy.DialogPolicy.ComponentPolicy;
import io.sluice.adapter.policy.DialogPolicy.FlowDirectionPolicy;
import io.sluice.adapter.policy.DialogPolicy.FlowPolicy;
import io.sluice.adapter.policy.DialogPolicy.GateState;
import io.sluice.session.media.FlowDirection;
import io.sluice.session.media.FlowFilter;
import io.sluice.session.media.FlowGate;
import io.sluice.session.media.IpFlow;
import io.sluice.session.media.MediaComponent;
import io.sluice.session.media.QosClasses;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** What a call authorizes, dialog by dialog. Decisions and explanations both come from here. */
public record SessionPolicy(List<DialogPolicy> dialogs) {
    public static SessionPolicy of(Negotiation negotiation, PolicySettings settings) {
        List<Dialog> all = negotiation.dialogs().all();
        List<DialogPolicy> dialogs = new ArrayList<>(all.size());
        Set<FlowFilter> denied = new HashSet<>();
        for (Dialog dialog : all) {
            if (dialog.current() != null) {
                DialogAuthorizer authorizer = new DialogAuthorizer(settings, negotiation, dialog, dialog.current());
                dialogs.add(authorizer.authorize());
                if (all.size() > 1) {
                    denied.addAll(authorizer.deniedEarlyMedia());
                }
            }
        }
        SessionPolicy policy = new SessionPolicy(dialogs);
        // RFC 5009 7: media from forks that cannot be told apart gets the most restrictive authorization.
        return denied.isEmpty()
                ? policy
                : policy.closeGates(
                        lane -> lane.gate().open() && denied.contains(lane.filter()),
                        PolicyRule.GATE_EARLY_MEDIA_OTHER_FORK);
    }

    public SessionPolicy released() {
        return closeGates(lane -> lane.filter() != null, PolicyRule.GATE_RELEASED);
    }

    /** Until confirmation a flow has the filters of every fork, and the highest rate of any (TS 29.207 5.2.2.1). */
    public List<MediaComponent> components() {
        Map<Integer, MediaComponent> merged = new TreeMap<>();
        for (DialogPolicy dialog : dialogs) {
            for (ComponentPolicy component : dialog.components()) {
                merged.merge(component.stream().number(), component(component), SessionPolicy::merge);
            }
        }
        return List.copyOf(merged.values());
    }

    private static MediaComponent component(ComponentPolicy component) {
        List<IpFlow> flows = new ArrayList<>(component.flows().size());
        for (FlowPolicy flow : component.flows()) {
            flows.add(new IpFlow(
                    flow.number(), flow.kind(), flowDirection(flow.uplink()), flowDirection(flow.downlink())));
        }
        MediaStream stream = component.stream();
        return new MediaComponent(
                stream.number(), stream.generation(), component.type().word(), component.qosClass(), flows);
    }

    private static FlowDirection flowDirection(FlowDirectionPolicy lane) {
        return lane.filter() == null
                ? FlowDirection.NONE
                : new FlowDirection(
                        lane.rate().value(),
                        List.of(new FlowGate(lane.filter(), lane.gate().open())));
    }

    private static MediaComponent merge(MediaComponent one, MediaComponent other) {
        List<IpFlow> flows = new ArrayList<>(one.flows());
        for (IpFlow flow : other.flows()) {
            int index = flow.number() - 1;
            if (index < flows.size()) {
                IpFlow first = flows.get(index);
                flows.set(
                        index,
                        new IpFlow(
                                flow.number(),
                                first.kind(),
                                merge(first.uplink(), flow.uplink()),
                                merge(first.downlink(), flow.downlink())));
            } else {
                flows.add(flow);
            }
        }
        return new MediaComponent(
                one.number(),
                Math.min(one.generation(), other.generation()),
                one.mediaType(),
                QosClasses.higher(one.qosClass(), other.qosClass()),
                flows);
    }

    private static FlowDirection merge(FlowDirection one, FlowDirection other) {
        Map<FlowFilter, FlowGate> gates = new LinkedHashMap<>();
        for (FlowDirection flowDirection : List.of(one, other)) {
            for (FlowGate gate : flowDirection.gates()) {
                gates.merge(gate.filter(), gate, (first, second) -> first.open() ? first : second);
            }
        }
        return new FlowDirection(Math.max(one.rate(), other.rate()), List.copyOf(gates.values()));
    }

    private SessionPolicy closeGates(Predicate<FlowDirectionPolicy> which, PolicyRule why) {
        GateState closed = new GateState(false, Reason.of(why));
        UnaryOperator<FlowDirectionPolicy> change = lane -> which.test(lane)
                ? new FlowDirectionPolicy(lane.rate(), lane.filter(), lane.filterReason(), closed)
                : lane;
        return new SessionPolicy(dialogs.stream()
                .map(dialog -> new DialogPolicy(
                        dialog.dialog(),
                        dialog.components().stream()
                                .map(each -> mapDirections(each, change))
                                .toList()))
                .toList());
    }

    private static ComponentPolicy mapDirections(ComponentPolicy component, UnaryOperator<FlowDirectionPolicy> change) {
        List<FlowPolicy> flows = component.flows().stream()
                .map(flow -> new FlowPolicy(
                        flow.number(), flow.kind(), change.apply(flow.uplink()), change.apply(flow.downlink())))
                .toList();
        return new ComponentPolicy(
                component.stream(), component.type(), component.qosClass(), component.classReason(), flows);
    }
}
