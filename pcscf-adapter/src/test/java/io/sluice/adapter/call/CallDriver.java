package io.sluice.adapter.call;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sluice.adapter.explain.DisplayText;
import io.sluice.adapter.explain.Enforcement;
import io.sluice.adapter.explain.Explainer;
import io.sluice.adapter.explain.Explanation;
import io.sluice.adapter.negotiation.EarlyMedia;
import io.sluice.adapter.negotiation.ExchangeLabel;
import io.sluice.adapter.negotiation.FirstRelease;
import io.sluice.adapter.negotiation.GateOverrides;
import io.sluice.adapter.negotiation.Party;
import io.sluice.adapter.negotiation.RefusedException;
import io.sluice.adapter.policy.Network;
import io.sluice.adapter.policy.PolicySettings;
import io.sluice.adapter.sdp.IpAddresses;
import io.sluice.adapter.sdp.Sdp;
import io.sluice.adapter.sdp.SdpReader;
import io.sluice.go.Direction;
import io.sluice.go.FlowId;
import io.sluice.go.Handle;
import io.sluice.go.Octets;
import io.sluice.go.QosClass;
import io.sluice.session.Bearer;
import io.sluice.session.BearerTimers;
import io.sluice.session.BoundFlow;
import io.sluice.session.ConnectionId;
import io.sluice.session.Load;
import io.sluice.session.Session;
import io.sluice.session.Share;
import io.sluice.session.TaggedFields;
import io.sluice.session.media.FlowDirection;
import io.sluice.session.media.IpFlow;
import io.sluice.session.media.MediaComponent;
import java.net.InetAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** Drives one call through offer/answer and the policy rules, with no REST or Redis, and shows the result as text. */
public final class CallDriver {
    public static final String UE4 = "c=IN IP4 192.0.2.10";
    public static final String NET4 = "c=IN IP4 198.51.100.20";
    public static final String UE6 = "c=IN IP6 2001:db8:a:b::10";
    public static final String NET6 = "c=IN IP6 2001:db8:c:d::20";
    public static final String UE_AUDIO = "m=audio 4000 RTP/AVP 0";
    public static final String NET_AUDIO = "m=audio 6000 RTP/AVP 0";
    public static final String UE_VIDEO = "m=video 4100 RTP/AVP 96";
    public static final String NET_VIDEO = "m=video 6100 RTP/AVP 96";
    public static final String NO_VIDEO = "m=video 0 RTP/AVP 96";
    public static final Instant NOW = Instant.parse("2026-01-01T00:00:00Z");

    private final PolicySettings settings;
    private final SessionUpdater updater;
    private Session session;
    private String dialog;
    private InetAddress ue;
    private ExchangeLabel exchange;
    private Share room;
    private Instant now = NOW;
    private List<String> requestWarnings = List.of();

    public CallDriver() {
        this(PolicySettings.DEFAULT);
    }

    public CallDriver(PolicySettings settings, Network... networks) {
        this.settings = settings;
        this.updater = new SessionUpdater(settings, List.of(networks), Duration.ofHours(12), 16, new Random(1));
    }

    /** A confirmed two-way voice call over IPv4 that the UE made. */
    public static CallDriver voice() {
        return new CallDriver()
                .ueOffers(UE4, UE_AUDIO)
                .networkAnswers(NET4, NET_AUDIO)
                .confirm();
    }

    /** An active bearer for the flows of {@link #voice}. */
    public static Bearer voiceBearer() {
        return new Bearer(
                new ConnectionId("ggsn", 1),
                Handle.of(1).value(),
                0,
                List.of(BoundFlow.of(new FlowId(1, 1), 0), BoundFlow.of(new FlowId(1, 2), 0)),
                Bearer.State.ACTIVE,
                null,
                null,
                BearerTimers.NONE,
                null,
                TaggedFields.NONE);
    }

    /** An SDP whose line 1 is {@code v=0} and whose further lines are these. */
    public static Sdp sdp(String... lines) {
        return SdpReader.DEFAULT.read(("v=0\r\n" + String.join("\r\n", lines)).getBytes(UTF_8));
    }

    public CallDriver after(Duration time) {
        now = now.plus(time);
        return this;
    }

    /** The requests that follow name this dialog. */
    public CallDriver in(String tag) {
        dialog = tag;
        return this;
    }

    /** The requests that follow have this {@code exchange}; null for none. */
    public CallDriver exchange(String label) {
        exchange = label == null ? null : ExchangeLabel.of(label);
        return this;
    }

    /** The offers and answers that follow have this {@code ue}. */
    public CallDriver ueAt(String address) {
        ue = IpAddresses.parse(address);
        return this;
    }

    /** The requests that follow find only this much room, in bit/s each way; null for plenty. */
    public CallDriver withRoom(Long rate) {
        room = rate == null ? null : new Share(new Load(1, rate, rate), new Load(1, rate, rate));
        return this;
    }

    /** Changes the session as a PDF or another adapter would. */
    public CallDriver change(UnaryOperator<Session> change) {
        session = change.apply(session);
        return this;
    }

    public CallDriver offers(Party from, String... lines) {
        return send(new PcscfRequest.Offer(
                from, sdp(lines), dialog, null, null, null, null, exchange, ue, PcscfRequest.CallDetails.NONE));
    }

    public CallDriver answers(Party from, String... lines) {
        return send(new PcscfRequest.Answer(
                from, sdp(lines), dialog, null, null, EarlyMedia.NOT_GIVEN, false, exchange, ue));
    }

    public CallDriver answersProvisionally(Party from, String... lines) {
        return send(new PcscfRequest.Answer(
                from, sdp(lines), dialog, null, null, EarlyMedia.NOT_GIVEN, true, exchange, ue));
    }

    public CallDriver ueOffers(String... lines) {
        return offers(Party.UE, lines);
    }

    public CallDriver networkOffers(String... lines) {
        return offers(Party.NETWORK, lines);
    }

    public CallDriver ueAnswers(String... lines) {
        return answers(Party.UE, lines);
    }

    public CallDriver networkAnswers(String... lines) {
        return answers(Party.NETWORK, lines);
    }

    public CallDriver networkAnswersProvisionally(String... lines) {
        return answersProvisionally(Party.NETWORK, lines);
    }

    public CallDriver earlyMedia(String header) {
        return send(new PcscfRequest.AllowEarlyMedia(dialog, EarlyMedia.parse(header)));
    }

    public CallDriver confirm() {
        return send(new PcscfRequest.Confirm(dialog, exchange));
    }

    public CallDriver rollback() {
        return send(new PcscfRequest.Rollback(dialog, null, exchange));
    }

    public CallDriver endDialog() {
        return send(new PcscfRequest.EndDialog(dialog));
    }

    public CallDriver release() {
        return send(new PcscfRequest.Release(dialog));
    }

    public CallDriver override(boolean closed, Integer component, Direction direction) {
        return send(new PcscfRequest.OverrideGates(new GateOverrides.Change(closed, component, direction)));
    }

    public CallDriver send(PcscfRequest request) {
        SessionUpdater.Outcome outcome = updater.update("call", session, request, room, now);
        RefusedException foreign =
                outcome.session() == null ? null : AdmissionRules.addressRefusal(outcome.session(), request);
        if (foreign != null) {
            throw foreign;
        }
        session = outcome.session();
        requestWarnings = outcome.warnings();
        return this;
    }

    /** Why the last request changed nothing, if it was late. */
    public List<String> requestWarnings() {
        return requestWarnings;
    }

    /** Leaves of the negotiation what a replica of the first release would write back. */
    public CallDriver dropAdditions() {
        return stored(FirstRelease.withoutAdditions(session.negotiation()));
    }

    /** Puts these bytes in place of the session's negotiation. The next request works from them alone. */
    public CallDriver stored(Octets negotiation) {
        session = session.withNegotiation(session.state(), negotiation, session.media(), NOW);
        return this;
    }

    public Session session() {
        return session;
    }

    public Explanation explanation() {
        return new Explainer(settings).explain(session, Enforcement.NO_CONNECTIONS);
    }

    public List<MediaComponent> components() {
        return session.media().components();
    }

    public MediaComponent component(int number) {
        return session.media().component(number);
    }

    /** The class of each live component, in order. */
    public List<QosClass> classes() {
        return components().stream().map(MediaComponent::qosClass).toList();
    }

    /** For each flow, {@code component.flow uplink/downlink} in bit/s; a direction with no filter is a dash. */
    public String rates() {
        return perFlow(flowDirection -> String.valueOf(flowDirection.rate()));
    }

    /** For each flow, {@code component.flow uplink/downlink}; forks' gates are joined by a plus. */
    public String gates() {
        return perFlow(flowDirection -> flowDirection.gates().stream()
                .map(gate -> DisplayText.gate(gate.open()))
                .collect(Collectors.joining("+")));
    }

    public List<String> uplinkFilters() {
        return filters(IpFlow::uplink);
    }

    public List<String> downlinkFilters() {
        return filters(IpFlow::downlink);
    }

    private List<String> filters(Function<IpFlow, FlowDirection> direction) {
        return components().stream()
                .flatMap(component -> component.flows().stream())
                .flatMap(flow -> direction.apply(flow).gates().stream())
                .map(gate -> DisplayText.filter(gate.filter()))
                .toList();
    }

    private String perFlow(Function<FlowDirection, String> show) {
        Function<FlowDirection, String> shown =
                flowDirection -> flowDirection.gates().isEmpty() ? "-" : show.apply(flowDirection);
        return components().stream()
                .flatMap(component -> component.flows().stream()
                        .map(flow -> component.number() + "." + flow.number() + " " + shown.apply(flow.uplink()) + "/"
                                + shown.apply(flow.downlink())))
                .collect(Collectors.joining(", "));
    }
}
