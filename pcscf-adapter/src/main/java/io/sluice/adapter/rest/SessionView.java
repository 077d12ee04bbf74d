package io.sluice.adapter.rest;

import io.sluice.adapter.explain.DisplayText;
import io.sluice.adapter.explain.Enforcement;
import io.sluice.adapter.explain.MissingBearer;
import io.sluice.adapter.explain.OneOf;
import io.sluice.adapter.negotiation.Negotiation;
import io.sluice.adapter.negotiation.NegotiationFormat;
import io.sluice.adapter.sdp.IpAddresses;
import io.sluice.adapter.sdp.MediaType;
import io.sluice.go.Charging;
import io.sluice.go.Octets;
import io.sluice.go.QosClass;
import io.sluice.go.Token;
import io.sluice.session.Bearer;
import io.sluice.session.BearerDemand;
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
 * @param network the network of its UE, whose address is {@code ue}
 * @param missingBearers absent if there are none
 * @param chargingVector the GPRS part of P-Charging-Vector, once a GGSN has reported
 */
public record SessionView(
        String id,
        @OneOf(Session.State.class) String state,
        String token,
        @Nullable String callId,
        @Nullable String icid,
        @Nullable String caller,
        @Nullable String callee,
        @Nullable String network,
        @Nullable String ue,
        List<ComponentView> components,
        List<List<Integer>> groups,
        List<BearerView> bearers,
        @Nullable List<MissingBearer> missingBearers,
        @Nullable String chargingVector,
        List<String> warnings) {

    /** The short reply to a write: what a proxy needs for its headers. */
    record Minimal(
            String id,
            String state,
            String token,
            @Nullable String icid,
            @Nullable String chargingVector) {
        static Minimal of(Session session, String pdfName) {
            String token = tokenOf(session, pdfName);
            return new Minimal(
                    session.id(),
                    Labels.of(session.state()),
                    token,
                    session.identity().icid(),
                    ChargingVector.of(session, token));
        }
    }

    /** The part of a session that a gateway reads, with only the components that should have a bearer. */
    public record WantedBearersView(String token, List<ComponentView> components) {
        public static WantedBearersView of(Session session, String pdfName) {
            return new WantedBearersView(
                    tokenOf(session, pdfName), mapped(BearerDemand.wanted(session), ComponentView::of));
        }
    }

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
        String token = tokenOf(session, pdfName);
        Negotiation negotiation = NegotiationFormat.read(session.negotiation());
        List<MissingBearer> missing = MissingBearer.of(session);
        List<String> warnings = new ArrayList<>(negotiation.warnings());
        warnings.addAll(requestWarnings);
        return new SessionView(
                identity.id(),
                Labels.of(session.state()),
                token,
                identity.callId(),
                identity.icid(),
                session.tagged().get(Session.CALLER),
                session.tagged().get(Session.CALLEE),
                session.tagged().get(Session.NETWORK),
                negotiation.tagged().get(Negotiation.UE),
                mapped(session.media().components(), ComponentView::of),
                session.media().groups(),
                mapped(session.bearers(), bearer -> BearerView.of(bearer, enforcement)),
                missing.isEmpty() ? null : missing,
                ChargingVector.of(session, token),
                warnings);
    }

    @Override
    public String toString() {
        return "SessionView[id=" + id + "]";
    }

    private static String tokenOf(Session session, String pdfName) {
        return new Token(pdfName, Octets.of(session.identity().token().toByteArray())).hex();
    }

    private static <T, V> List<V> mapped(List<T> values, Function<T, V> view) {
        List<V> views = new ArrayList<>(values.size());
        for (T value : values) {
            views.add(view.apply(value));
        }
        return views;
    }
}
