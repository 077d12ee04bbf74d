package io.sluice.adapter.explain;

import io.sluice.adapter.negotiation.Party;
import io.sluice.adapter.policy.PolicyRule;
import io.sluice.adapter.sdp.MediaType;
import io.sluice.go.QosClass;
import io.sluice.session.Session;
import io.sluice.session.media.IpFlow;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Why a call got what it got.
 *
 * @param summary how the dialogs below add up to what is authorized
 * @param refusals the GGSN requests that were refused, oldest first
 */
public record Explanation(
        String id,
        @OneOf(Session.State.class) String state,
        String summary,
        List<ExplainedDialog> dialogs,
        List<ExplainedBearer> bearers,
        List<ExplainedRefusal> refusals,
        List<String> warnings) {
    /** An answered dialog; {@code dialog} is absent until the P-CSCF names it. */
    public record ExplainedDialog(
            @Nullable String dialog,
            @OneOf(Party.class) String offerer,
            @Nullable String earlyMedia,
            List<ExplainedComponent> components) {}

    /** A live component. */
    public record ExplainedComponent(
            int number, @OneOf(MediaType.class) String media, Finding<String> qosClass, List<ExplainedFlow> flows) {}

    /** A flow in both directions. */
    public record ExplainedFlow(
            int number,
            @OneOf(IpFlow.Kind.class) String kind,
            ExplainedDirection uplink,
            ExplainedDirection downlink) {}

    /** One direction of a flow. With no filter, the filter's value and the gate are absent. */
    public record ExplainedDirection(
            Finding<Long> rate,
            Finding<String> filter,
            @Nullable Finding<String> gate) {}

    /** A value, the name and the wording of the rule that set it, and the SDP lines that the rule read. */
    public record Finding<T>(
            @Nullable T value, @OneOf(PolicyRule.class) String rule, String because, List<SdpLine> lines) {}

    /** Line {@code line} of the {@code offer} or {@code answer}, which {@code ue} or {@code network} wrote. */
    public record SdpLine(
            String text,
            int line,
            @OneOf(words = {"offer", "answer"}) String in,
            @OneOf(Party.class) String from) {}

    /** The class and the rates last decided for a whole bearer, and whether the GGSN is known to enforce its gates. */
    public record ExplainedBearer(
            String pep,
            String handle,
            QosClass qosClass,
            long uplink,
            long downlink,
            String because,
            boolean inForce,
            @Nullable String notInForceBecause) {}

    /** A refused request, with the PIB's name for the reason and the exact cause. */
    public record ExplainedRefusal(
            String time,
            String pep,
            String handle,
            List<List<Integer>> flows,
            @Nullable String reason,
            @Nullable String detail) {}

    /** The same for a terminal. */
    public String text() {
        return new ExplanationText(this).toString();
    }
}
