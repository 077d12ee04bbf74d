package io.sluice.adapter.policy;

import io.sluice.adapter.negotiation.Dialog;
import io.sluice.adapter.negotiation.MediaStream;
import io.sluice.adapter.sdp.MediaType;
import io.sluice.go.QosClass;
import io.sluice.session.media.FlowFilter;
import io.sluice.session.media.IpFlow;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one answered dialog authorizes, and why. */
public record DialogPolicy(Dialog dialog, List<ComponentPolicy> components) {
    /** A live component. */
    public record ComponentPolicy(
            MediaStream stream, MediaType type, QosClass qosClass, Reason classReason, List<FlowPolicy> flows) {}

    /** A flow, numbered within its component. */
    public record FlowPolicy(int number, IpFlow.Kind kind, FlowDirectionPolicy uplink, FlowDirectionPolicy downlink) {}

    /** One direction of a flow. Where it has no filter it has no rate either, and all three reasons say why. */
    public record FlowDirectionPolicy(Rate rate, @Nullable FlowFilter filter, Reason filterReason, GateState gate) {
        static FlowDirectionPolicy none(Reason why) {
            return new FlowDirectionPolicy(new Rate(0, why), null, why, new GateState(false, why));
        }
    }

    /** A rate in bit/s. */
    public record Rate(long value, Reason reason) {}

    /** The state of a gate. */
    public record GateState(boolean open, Reason reason) {}
}
