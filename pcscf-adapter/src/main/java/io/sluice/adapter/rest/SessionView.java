package io.sluice.adapter.rest;

import io.sluice.adapter.explain.DisplayText;
import io.sluice.adapter.explain.Enforcement;
import io.sluice.adapter.explain.OneOf;
import io.sluice.adapter.negotiation.NegotiationFormat;
import io.sluice.adapter.sdp.IpAddresses;
import io.sluice.adapter.sdp.MediaType;
import io.sluice.go.Charging;
import io.sluice.go.Octets;
import io.sluice.go.QosClass;
import io.sluice.go.Token;
import io.sluice.session.Bearer;
import io.sluice.session.Labels;
import io.sluice.session.Session;
import io.sluice.session.SessionIdentity;
import io.sluice.session.media.FlowDirection;
import io.sluice.session.media.FlowFilter;
import io.sluice.session.media.FlowGate;
import io.sluice.session.media.IpFlow;
import io.sluice.session.media.MediaComponent;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A session as the P-CSCF sees it.
 *
 * @param token the value for P-Media-Authorization (RFC 3313)
 * @param chargingVector the GPRS part of P-Charging-Vector, once a GGSN has reported
 */
public record SessionView(
        String id,
        @OneOf(Session.State.class) String state,
        String token,
        @Nullable String callId,
        @Nullable String icid,
        List<ComponentView> components,
        List<List<Integer>> groups,
        List<BearerView> bearers,
        @Nullable String chargingVector,
        List<String> warnings) {

    /** A live component. */
    public record ComponentView(
            int number, @OneOf(MediaType.class) String media, QosClass qosClass, List<FlowView> flows) {
        static ComponentView of(MediaComponent component) {
            return new ComponentView(
                    component.number(),
                    component.mediaType(),
                    component.qosClass(),
                    mapped(component.flows(), FlowView::of));
        }
    }

    /** A flow; a direction with no filter is absent. */
    public record FlowView(
            int number,
            @OneOf(IpFlow.Kind.class) String kind,
            @Nullable DirectionView uplink,
            @Nullable DirectionView downlink) {
        static FlowView of(IpFlow flow) {
            return new FlowView(
                    flow.number(),
                    Labels.of(flow.kind()),
                    DirectionView.of(flow.uplink()),
                    DirectionView.of(flow.downlink()));
        }
    }

    /** A rate in bit/s, and one filter for each fork that differs. */
    public record DirectionView(long rate, List<FilterView> filters) {
        static @Nullable DirectionView of(FlowDirection flowDirection) {
            return flowDirection.gates().isEmpty()
                    ? null
                    : new DirectionView(flowDirection.rate(), mapped(flowDirection.gates(), FilterView::of));
        }
    }

    /** A filter and its gate; with no {@code port}, any destination port matches. */
    public record FilterView(
            @OneOf(words = {"udp", "tcp"}) String protocol,
            String source,
            String destination,
            @Nullable Integer port,
            @OneOf(words = {"open", "closed"}) String gate) {
        static FilterView of(FlowGate gate) {
            FlowFilter filter = gate.filter();
            return new FilterView(
                    DisplayText.protocol(filter),
                    DisplayText.source(filter),
                    IpAddresses.text(filter.destination()),
                    filter.port() == FlowFilter.ANY_PORT ? null : filter.port(),
                    DisplayText.gate(gate.open()));
        }
    }

    /**
     * A PDP context, with this session's flows on it.
     *
     * @param inForce whether its GGSN is connected, and has carried out the last decision
     */
    public record BearerView(
            String pep,
            String handle,
            List<List<Integer>> flows,
            @OneOf(Bearer.State.class) String state,
            boolean inForce,
            @Nullable String gcid,
            @Nullable String ggsnAddress) {
        static BearerView of(Bearer bearer, Enforcement enforcement) {
            Charging charging = bearer.charging();
            return new BearerView(
                    bearer.connection().pep(),
                    Labels.hex(bearer.handle()),
                    DisplayText.flows(bearer.flowIds()),
                    Labels.of(bearer.displayedState()),
                    enforcement.isInForce(bearer),
                    charging == null ? null : Labels.hex(charging.gcid()),
                    DisplayText.ggsnAddress(charging));
        }
    }

    /**
     * The view of a session.
     *
     * @param requestWarnings shown after the session's own
     */
    public static SessionView of(
            Session session, Enforcement enforcement, String pdfName, List<String> requestWarnings) {
        SessionIdentity identity = session.identity();
        String token = new Token(pdfName, Octets.of(identity.token().toByteArray())).hex();
        List<String> warnings =
                new ArrayList<>(NegotiationFormat.read(session.negotiation()).warnings());
        warnings.addAll(requestWarnings);
        return new SessionView(
                identity.id(),
                Labels.of(session.state()),
                token,
                identity.callId(),
                identity.icid(),
                mapped(session.media().components(), ComponentView::of),
                session.media().groups(),
                mapped(session.bearers(), bearer -> BearerView.of(bearer, enforcement)),
                ChargingVector.of(session, token),
                warnings);
    }

    @Override
    public String toString() {
        return "SessionView[id=" + id + "]";
    }

    private static <T, V> List<V> mapped(List<T> values, Function<T, V> view) {
        List<V> views = new ArrayList<>(values.size());
        for (T value : values) {
            views.add(view.apply(value));
        }
        return views;
    }
}
