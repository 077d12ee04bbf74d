package io.sluice.pdf.decision;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.util.NetUtil;
import io.sluice.go.Authorization;
import io.sluice.go.Binding;
import io.sluice.go.Decision;
import io.sluice.go.FlowId;
import io.sluice.go.Gate;
import io.sluice.go.GoMessage;
import io.sluice.go.Handle;
import io.sluice.go.Octets;
import io.sluice.go.QosClass;
import io.sluice.go.Token;
import io.sluice.session.ConnectionId;
import io.sluice.session.Session;
import io.sluice.session.SessionEvent;
import io.sluice.session.SessionIdentity;
import io.sluice.session.SessionKey;
import io.sluice.session.TimerDurations;
import io.sluice.session.TokenId;
import io.sluice.session.media.AuthorizedMedia;
import io.sluice.session.media.FlowDirection;
import io.sluice.session.media.FlowFilter;
import io.sluice.session.media.FlowGate;
import io.sluice.session.media.IpFlow;
import io.sluice.session.media.MediaComponent;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;

/** Plays a GGSN and a P-CSCF to the decision function, with a map for a store and a clock that the test moves. */
public final class HandleFixture {
    static final Duration REPORT_TIMEOUT = Duration.ofSeconds(10);
    static final DecisionSettings SETTINGS =
            new DecisionSettings("pdf.example.net", 2, 4, 1_000_000, REPORT_TIMEOUT, false);
    static final TimerDurations TIMERS =
            new TimerDurations(Duration.ofSeconds(10), Duration.ofSeconds(30), Duration.ofSeconds(60));
    static final Handle HANDLE = Handle.of(7);
    public static final FlowId AUDIO = new FlowId(1, 1);
    static final FlowId VIDEO = new FlowId(2, 1);

    public final Map<SessionKey, Session> sessions = new HashMap<>();
    PepProfile pep = new PepProfile(SETTINGS, new ConnectionId("ggsn1", 1), PepProfile.NO_LIMITS);
    Instant now = Instant.parse("2026-01-01T00:00:00Z");

    private final Map<Handle, HandleState> states = new HashMap<>();
    private final Random random = new Random(1);

    /** A component of one flow with the same rate both ways, whose uplink port is 1000 times its number. */
    static MediaComponent component(int number, QosClass qosClass, long rate, boolean open) {
        IpFlow flow = new IpFlow(
                1,
                IpFlow.Kind.MEDIA,
                direction("198.51.100.9", 1000 * number, rate, open),
                direction("192.0.2.1", 1000 * number + 2, rate, open));
        return new MediaComponent(number, 0, "audio", qosClass, List.of(flow));
    }

    public static MediaComponent audio(boolean open) {
        return component(1, QosClass.A, 64_000, open);
    }

    static MediaComponent video(boolean open) {
        return component(2, QosClass.B, 500_000, open);
    }

    /** The destination ports of the uplink gates that are open. */
    static List<Integer> openUplinkPorts(Authorization authorization) {
        return authorization.directions().get(0).gates().stream()
                .filter(Gate::open)
                .map(gate -> gate.filter().destinationPorts().min())
                .toList();
    }

    /** Stores a session with these components, as the adapter would, creating it if need be. */
    public void negotiate(String id, MediaComponent... components) {
        negotiate(id, new AuthorizedMedia(true, List.of(components), List.of()));
    }

    void negotiate(String id, AuthorizedMedia media) {
        SessionKey key = SessionKey.of(id);
        Session session = sessions.computeIfAbsent(
                key,
                absent -> Session.open(
                        null,
                        new SessionIdentity(id, TokenId.issue(key, random), null, "icid-" + id, now),
                        now.plus(Duration.ofHours(1))));
        sessions.put(key, session.withNegotiation(Session.State.CONFIRMED, session.negotiation(), media, now));
    }

    void release(String id) {
        sessions.put(SessionKey.of(id), session(id).release(now));
    }

    /** Moves the clock, and applies the timers of every session. */
    void advance(Duration time) {
        now = now.plus(time);
        sessions.replaceAll((key, session) -> SessionTimeouts.apply(session, TIMERS, now));
        sessions.values().removeIf(Objects::isNull);
    }

    public Session session(String id) {
        return sessions.get(SessionKey.of(id));
    }

    List<SessionEvent.Type> eventTypes(String id) {
        return session(id).history().events().stream().map(SessionEvent::type).toList();
    }

    public Binding binding(String id, FlowId... flows) {
        Octets sessionId = Octets.of(session(id).identity().token().toByteArray());
        return new Binding(new Token(SETTINGS.pdfName(), sessionId).toOctets(), List.of(flows));
    }

    List<OutgoingDecision> request(Binding... bindings) {
        return decide(HANDLE, BindingReader.read(pep, List.of(bindings)));
    }

    /** A request that is granted, and the GGSN's report of success. */
    void activate(Binding... bindings) {
        assertThat(only(request(bindings))).isInstanceOf(Decision.Authorize.class);
        assertThat(report(true)).isEmpty();
    }

    List<OutgoingDecision> report(boolean success) {
        return decide(HANDLE, new HandleInput.DecisionReport(new GoMessage.Report(HANDLE, success, null, null)));
    }

    /** What a notification of a change makes the PDF send. */
    List<OutgoingDecision> reconcile() {
        return decide(HANDLE, new HandleInput.SessionChange(null));
    }

    HandleState state() {
        return states.getOrDefault(HANDLE, HandleState.Unused.INSTANCE);
    }

    /** Drops all that the PDF remembers of the connection, and opens the next. */
    void reconnect() {
        states.clear();
        pep = new PepProfile(
                SETTINGS, new ConnectionId("ggsn1", pep.connection().epoch() + 1), pep.capabilities());
    }

    List<OutgoingDecision> decide(Handle handle, HandleInput input) {
        HandleState state = states.getOrDefault(handle, HandleState.Unused.INSTANCE);
        Map<SessionKey, Session> needed = new HashMap<>(sessions);
        needed.keySet().retainAll(state.sessions(input));
        DecisionResult result = DecisionFunction.decide(pep, handle, state, input, needed, now);
        states.put(handle, result.state().sent(now.plus(REPORT_TIMEOUT)));
        sessions.putAll(result.sessions());
        return result.decisions();
    }

    static Decision only(List<OutgoingDecision> sent) {
        assertThat(sent).hasSize(1);
        return sent.get(0).decision();
    }

    private static FlowDirection direction(String address, int port, long rate, boolean open) {
        FlowFilter filter = new FlowFilter(17, null, NetUtil.createInetAddressFromIpAddressString(address), port);
        return new FlowDirection(rate, List.of(new FlowGate(filter, open)));
    }
}
