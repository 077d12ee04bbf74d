package io.sluice.adapter.admin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.adapter.rest.TestAdapter;
import io.sluice.go.Charging;
import io.sluice.go.FlowId;
import io.sluice.go.Octets;
import io.sluice.go.QosClass;
import io.sluice.session.AuthorizedQos;
import io.sluice.session.Bearer;
import io.sluice.session.BearerTimers;
import io.sluice.session.BoundFlow;
import io.sluice.session.ConnectedGgsn;
import io.sluice.session.ConnectionId;
import io.sluice.session.LadderStep;
import io.sluice.session.SessionEvent;
import io.sluice.session.SessionKey;
import io.sluice.session.TaggedFields;
import io.sluice.store.format.StoredGgsn;
import io.sluice.store.redis.ConnectionRegistry;
import io.sluice.store.redis.SessionStore;
import java.net.InetAddress;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/**
 * Sets up sessions for a test of the adapter alone: it makes calls over REST, and writes bearers and GGSNs into the
 * store as a PDF would.
 */
public record SessionFixture(TestAdapter adapter) {
    /** The key that each request carries; an adapter with no keys ignores it. */
    public static final String KEY = "scene-key";

    private static final Octets HANDLE = Octets.ofHex("00000002");

    /** Offers and answers 41 kbit/s of audio up and 30 down, and returns the token. */
    public String offerAndAnswer(String id, String callId, String icid) {
        post(
                id + "/offer?from=ue&callId=" + urlEncode(callId) + "&icid=" + urlEncode(icid),
                "v=0\nc=IN IP4 192.0.2.10\nm=audio 4000 RTP/AVP 0\nb=AS:30\n");
        return post(id + "/answer?from=network", "v=0\nc=IN IP4 198.51.100.20\nm=audio 6000 RTP/AVP 0\nb=AS:41\n")
                .at("/token");
    }

    public TestAdapter.Reply post(String route, String sdp) {
        TestAdapter.Reply reply = adapter.send(adapter.request("/v1/sessions/" + route)
                .header("Authorization", "Bearer " + KEY)
                .header("Content-Type", sdp.isEmpty() ? "application/json" : "application/sdp")
                .POST(HttpRequest.BodyPublishers.ofString(sdp)));
        assertThat(reply.status()).as(reply.response().body()).isBetween(200, 204);
        return reply;
    }

    public ConnectionId connectGgsn(ConnectedGgsn ggsn, Duration lasting) {
        Instant until = ggsn.connected().plus(lasting);
        return adapter.bean(ConnectionRegistry.class)
                .open(new StoredGgsn(until, ggsn), until, until)
                .join();
    }

    /** Puts the first component on an active bearer of ggsn1. */
    public void activateBearer(String id) {
        activateBearer(id, new ConnectionId("ggsn1", 1));
    }

    public void activateBearer(String id, ConnectionId connection) {
        List<BoundFlow> flows = Stream.of(1, 2)
                .map(flow -> BoundFlow.of(
                        new FlowId(1, flow),
                        adapter.stored(id).orElseThrow().media().component(1).generation()))
                .toList();
        Bearer bearer = new Bearer(
                connection,
                HANDLE,
                0,
                flows,
                Bearer.State.ACTIVE,
                new Charging(InetAddress.getLoopbackAddress(), Octets.ofHex("0000a1b2")),
                new AuthorizedQos(QosClass.A, 43_050, 31_500, false),
                BearerTimers.NONE,
                null,
                TaggedFields.NONE);
        Instant now = now();
        write(
                id,
                session -> session.with(bearer)
                        .with(new LadderStep(now, LadderStep.Kind.REQUEST, ""))
                        .with(new LadderStep(now, LadderStep.Kind.AUTHORIZATION, "A 43050/31500"))
                        .with(new LadderStep(now, LadderStep.Kind.REPORT, "success"))
                        .with(SessionEvent.of(SessionEvent.Type.BEARER_AUTHORIZED, bearer, null, now)));
    }

    public void refuseBearer(String id, String pep, String cause) {
        SessionEvent.BearerSummary subject = new SessionEvent.BearerSummary(pep, HANDLE, List.of(new FlowId(2, 1)));
        write(
                id,
                session -> session.with(new SessionEvent(
                        SessionEvent.Type.BEARER_REFUSED, now(), subject, "invalidBundling", cause, null)));
    }

    public void write(String id, SessionStore.Update update) {
        adapter.bean(SessionStore.class).update(SessionKey.of(id), update).join();
    }

    public Instant now() {
        return adapter.bean(Clock.class).instant();
    }

    public static String urlEncode(String text) {
        return URLEncoder.encode(text, UTF_8);
    }
}
