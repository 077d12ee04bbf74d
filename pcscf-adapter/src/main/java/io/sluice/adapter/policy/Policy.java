package io.sluice.adapter.policy;

import io.sluice.adapter.negotiation.Dialog;
import io.sluice.adapter.negotiation.MediaStream;
import io.sluice.adapter.negotiation.Negotiation;
import io.sluice.adapter.policy.DialogPolicy.ComponentPolicy;
import io.sluice.adapter.policy.DialogPolicy.FlowPolicy;
import io.sluice.adapter.policy.DialogPolicy.LanePolicy;
import io.sluice.adapter.policy.DialogPolicy.Verdict;
import io.sluice.session.media.Component;
import io.sluice.session.media.Filter;
import io.sluice.session.media.Flow;
import io.sluice.session.media.Gate;
import io.sluice.session.media.Lane;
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
public record Policy(List<DialogPolicy> dialogs) {
    public static Policy of(Negotiation negotiation, Rules rules) {
        List<Dialog> all = negotiation.dialogs().all();
        List<DialogPolicy> dialogs = new ArrayList<>(all.size());
        Set<Filter> denied = new HashSet<>();
        for (Dialog dialog : all) {
            if (dialog.current() != null) {
                DialogAuthorizer authorizer = new DialogAuthorizer(rules, negotiation, dialog, dialog.current());
                dialogs.add(authorizer.authorize());
                if (all.size() > 1) {
                    denied.addAll(authorizer.deniedEarlyMedia());
                }
            }
        }
        Policy policy = new Policy(dialogs);
        // RFC 5009 7: media from forks that cannot be told apart gets the most restrictive authorization.
        return denied.isEmpty()
                ? policy
                : policy.closing(
                        lane -> lane.gate().open() && denied.contains(lane.filter()), Rule.GATE_EARLY_MEDIA_OTHER_FORK);
    }

    public Policy released() {
        return closing(lane -> lane.filter() != null, Rule.GATE_RELEASED);
    }

    /** Until confirmation a flow has the filters of every fork, and the highest rate of any (TS 29.207 5.2.2.1). */
    public List<Component> components() {
        Map<Integer, Component> merged = new TreeMap<>();
        for (DialogPolicy dialog : dialogs) {
            for (ComponentPolicy component : dialog.components()) {
                merged.merge(component.stream().number(), component(component), Policy::merge);
            }
        }
        return List.copyOf(merged.values());
    }

    private static Component component(ComponentPolicy component) {
        List<Flow> flows = new ArrayList<>(component.flows().size());
        for (FlowPolicy flow : component.flows()) {
            flows.add(new Flow(flow.number(), flow.kind(), lane(flow.uplink()), lane(flow.downlink())));
        }
        MediaStream stream = component.stream();
        return new Component(
                stream.number(), stream.generation(), component.type().word(), component.qosClass(), flows);
    }

    private static Lane lane(LanePolicy lane) {
        return lane.filter() == null
                ? Lane.NONE
                : new Lane(
                        lane.rate().value(),
                        List.of(new Gate(lane.filter(), lane.gate().open())));
    }

    private static Component merge(Component one, Component other) {
        List<Flow> flows = new ArrayList<>(one.flows());
        for (Flow flow : other.flows()) {
            int index = flow.number() - 1;
            if (index < flows.size()) {
                Flow first = flows.get(index);
                flows.set(
                        index,
                        new Flow(
                                flow.number(),
                                first.kind(),
                                merge(first.uplink(), flow.uplink()),
                                merge(first.downlink(), flow.downlink())));
            } else {
                flows.add(flow);
            }
        }
        return new Component(
                one.number(),
                Math.min(one.generation(), other.generation()),
                one.media(),
                one.qosClass().orHigher(other.qosClass()),
                flows);
    }

    private static Lane merge(Lane one, Lane other) {
        Map<Filter, Gate> gates = new LinkedHashMap<>();
        for (Lane lane : List.of(one, other)) {
            for (Gate gate : lane.gates()) {
                gates.merge(gate.filter(), gate, (first, second) -> first.open() ? first : second);
            }
        }
        return new Lane(Math.max(one.rate(), other.rate()), List.copyOf(gates.values()));
    }

    private Policy closing(Predicate<LanePolicy> which, Rule why) {
        Verdict closed = new Verdict(false, Reason.of(why));
        UnaryOperator<LanePolicy> change = lane ->
                which.test(lane) ? new LanePolicy(lane.rate(), lane.filter(), lane.filterReason(), closed) : lane;
        return new Policy(dialogs.stream()
                .map(dialog -> new DialogPolicy(
                        dialog.dialog(),
                        dialog.components().stream()
                                .map(each -> withLanes(each, change))
                                .toList()))
                .toList());
    }

    private static ComponentPolicy withLanes(ComponentPolicy component, UnaryOperator<LanePolicy> change) {
        List<FlowPolicy> flows = component.flows().stream()
                .map(flow -> new FlowPolicy(
                        flow.number(), flow.kind(), change.apply(flow.uplink()), change.apply(flow.downlink())))
                .toList();
        return new ComponentPolicy(
                component.stream(), component.type(), component.qosClass(), component.classReason(), flows);
    }
}
