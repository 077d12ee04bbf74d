package io.sluice.adapter.rest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.sluice.adapter.rest.TestAdapter.Reply;
import io.sluice.adapter.sdp.IpAddresses;
import io.sluice.go.Charging;
import io.sluice.go.FlowId;
import io.sluice.go.Octets;
import io.sluice.go.Token;
import io.sluice.session.Bearer;
import io.sluice.session.BearerTimers;
import io.sluice.session.BoundFlow;
import io.sluice.session.ConnectionId;
import io.sluice.session.Session;
import io.sluice.session.SessionEvent;
import io.sluice.session.SessionKey;
import io.sluice.session.TaggedFields;
import io.sluice.store.format.StoredSession;
import io.sluice.store.redis.SessionStore;
import java.net.http.HttpRequest;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SessionRoutesTest {
    static final String OFFER =
            "v=0\r\nc=IN IP4 192.0.2.10\r\nm=audio 4000 RTP/AVP 0\r\nb=AS:80\r\na=ice-pwd:s3cr3t\r\n";
    static final String ANSWER = "v=0\r\nc=IN IP4 198.51.100.20\r\nm=audio 6000 RTP/AVP 0\r\nb=AS:30\r\n";
    private static final int BODY_LIMIT = 256 * 1024;
    private static final String UPLINK = "/components/0/flows/0/uplink";
    private static final String UPLINK_GATE = UPLINK + "/filters/0/gate";

    private final TestAdapter adapter = TestAdapter.shared();
    private final String id = "a._~@:+=-" + UUID.randomUUID();

    private Reply offer() {
        return adapter.post(id + "/offer", "from", "ue", "sdp", OFFER);
    }

    private Reply answer(String dialog) {
        return adapter.post(id + "/answer", "from", "network", "sdp", ANSWER, "dialog", dialog);
    }

    private Reply get(String route) {
        return adapter.get("/v1/sessions/" + id + route);
    }

    @Test
    void aCallGoesFromOfferToRelease() {
        Reply offered = offer();
        assertThat(offered.status()).isEqualTo(201);
        assertThat(offered.header("Location")).isEqualTo("/v1/sessions/" + id);
        assertThat(offered.at("/state")).isEqualTo("offered");
        assertThat(answer("a").at(UPLINK)).isEqualTo("""
                {"rate":30000,"filters":[{"protocol":"udp","source":"any","destination":"198.51.100.20","port":6000,"gate":"closed"}]}""");
        assertThat(get("").at("/state")).isEqualTo("early");
        assertThat(adapter.post(id + "/early-media", "earlyMedia", "recvonly").at(UPLINK_GATE))
                .isEqualTo("open");
        assertThat(adapter.post(id + "/confirm").at("/state")).isEqualTo("confirmed");
        assertThat(adapter.post(id + "/gates", "closed", true, "component", 1.0, "direction", "uplink")
                        .at(UPLINK_GATE))
                .isEqualTo("closed");
        assertThat(adapter.post(id + "/gates", "closed", "false").at(UPLINK_GATE))
                .isEqualTo("open");
        assertThat(adapter.send(adapter.request("/v1/sessions/" + id).DELETE()).status())
                .isEqualTo(204);
        assertThat(get("").at("/state")).isEqualTo("released");
        assertProblem(adapter.post(id + "/refresh"), 409, "released");
    }

    @Test
    void theTokenNamesThePdfSurvivesRepeatsAndChangesAfterRelease() throws Exception {
        String token = offer().at("/token");
        assertThat(Token.parse(Octets.ofHex(token)))
                .isEqualTo(new Token(
                        "pdf.localhost",
                        Octets.of(adapter.stored(id)
                                .orElseThrow()
                                .identity()
                                .token()
                                .toByteArray())));
        Reply repeated = offer();
        assertThat(repeated.status()).isEqualTo(200);
        assertThat(repeated.at("/token")).isEqualTo(token);
        assertThat(adapter.post(id + "/revoke").status()).isEqualTo(204);
        Reply anew = offer();
        assertThat(anew.status()).isEqualTo(201);
        assertThat(anew.at("/token")).isNotEqualTo(token);
    }

    @Test
    void forksEndAndProvisionalAnswersRollBack() {
        offer();
        answer("a");
        adapter.post(
                id + "/answer",
                "from",
                "network",
                "sdp",
                ANSWER.replace("AS:30", "AS:50"),
                "dialog",
                "b",
                "earlyMedia",
                "sendrecv");
        assertProblem(adapter.post(id + "/confirm"), 409, "'dialog' must name one");
        assertThat(adapter.post(id + "/end-dialog", "dialog", "b").at(UPLINK + "/rate"))
                .isEqualTo("30000");
        adapter.post(id + "/confirm", "dialog", "a");
        adapter.post(id + "/release?dialog=b");
        adapter.post(id + "/offer", "from", "ue", "sdp", OFFER + "a=recvonly");
        assertThat(adapter.post(id + "/answer", "from", "network", "sdp", ANSWER, "provisional", true)
                        .at(UPLINK_GATE))
                .isEqualTo("closed");
        assertThat(adapter.post(id + "/rollback", "from", "ue").at(UPLINK_GATE)).isEqualTo("open");
    }

    @ParameterizedTest
    @CsvSource({"multipart/mixed;boundary=b", "multipart/form-data; boundary=\"b\""})
    void theSipBodyMayBeSentAsItIsWithTheFieldsInTheQuery(String multipart) {
        Reply offered = adapter.postBody(
                id + "/offer?from=ue&callId=%3Cb%3E&icid=i1&dialog=&groups=%5B%5B1%5D%5D",
                "application/sdp",
                OFFER.getBytes(UTF_8));
        assertThat(offered.at("/callId")).isEqualTo("<b>");
        assertThat(offered.at("/icid")).isEqualTo("i1");
        assertThat(offered.at("/groups")).isEqualTo("[[1]]");
        String body = "--b\r\nContent-Type: text/plain\r\n\r\nhello\r\n--b\r\nContent-Type: application/sdp\r\n\r\n"
                + ANSWER + "\r\n--b--\r\n";
        assertThat(adapter.postBody(id + "/answer?from=network&dialog=x+y", multipart, body.getBytes(UTF_8))
                        .at(UPLINK + "/rate"))
                .isEqualTo("30000");
        assertThat(adapter.post(id + "/confirm", "dialog", "x+y").at(UPLINK_GATE))
                .isEqualTo("open");
    }

    @Test
    void jsonIsReadUnderAnyTypeAndAnUnknownFieldIsAWarning() {
        byte[] json = ("\uFEFF" + new String(Json.write(Map.of("from", "UE", "sdp", OFFER, "colour", "red")), UTF_8))
                .getBytes(UTF_8);
        assertThat(adapter.postBody(id + "/offer", "application/x-www-form-urlencoded", json)
                        .at("/warnings/0"))
                .contains("'colour'");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            offer       | {"from":"ue"                                          | 400 | not valid JSON at line 1
            offer       | {"from":"ue","sdp":"v=0"} {}                          | 400 | not valid JSON
            offer       | {"from":"ue","from":"network","sdp":"v=0"}            | 400 | Duplicate
            offer       | []                                                    | 400 | JSON object
            offer       | {"sdp":"v=0"}                                         | 400 | 'from' is missing
            offer       | {"from":"ue"}                                         | 400 | 'sdp' is missing
            offer       | {"from":"caller","sdp":"v=0"}                         | 400 | ue or network
            offer       | {"from":"ue","sdp":"v=0","call_id":"x"}               | 400 | spelled 'callId'
            offer       | {"from":"ue","sdp":"v=0","groups":[1]}                | 400 | list of lists
            offer       | {"from":"ue","sdp":"v=0","groups":[[1],[1]]}          | 400 | twice
            offer?from=network | {"from":"ue","sdp":"v=0"}                      | 400 | given twice
            gates       | {"closed":"yes"}                                      | 400 | true or false
            gates       | {"closed":true,"component":0}                         | 400 | from 1 to 32
            early-media | {}                                                    | 400 | 'earlyMedia' is missing
            end-dialog  | {}                                                    | 400 | 'dialog' is missing
            bye         | {}                                                    | 400 | 'dialog' is missing
            release     | {"proxy":"a}b"}                                       | 400 | 'proxy' must be 1 to 64 of
            invite      | {"side":"originating","ringTimeout":0}                | 400 | 1 to 999999 seconds
            answer      | {"from":"ue","sdp":"v=0","confirm":true,"provisional":true} | 400 | both
            hang-up     | {}                                                    | 404 | no route
            answer      | {"from":"ue","sdp":"v=0"}                             | 409 | made the offer
            confirm     | {"dialog":"b"}                                        | 409 | has lost
            offer       | {"from":"ue","sdp":"v=0\\nc=IN IP4 ue.example"}       | 422 | line 2
            answer      | {"from":"network","sdp":"m=a 0\\nm=b 0","icid":"new"} | 422 | line 2
            """)
    void anErrorIsAProblemThatNamesItsCauseAndChangesNothing(String route, String body, int status, String cause) {
        offer();
        answer("a");
        adapter.post(id + "/confirm");
        Optional<Session> before = adapter.stored(id);
        Reply reply = adapter.postBody(id + "/" + route, "application/json", body.getBytes(UTF_8));
        assertThat(reply.status()).isEqualTo(status);
        assertThat(reply.header("Content-Type")).startsWith("application/problem+json");
        assertThat(reply.at("/detail")).contains(cause);
        assertThat(reply.at("/line")).isEqualTo(status == 422 ? "2" : "");
        assertThat(adapter.stored(id)).isEqualTo(before);
    }

    @Test
    void anAnswerCreatesNoSession() {
        assertUnknownSession(answer("a"));
    }

    @Test
    void anOfferWithinADialogCreatesNoSession() {
        assertUnknownSession(adapter.post(id + "/offer", "from", "ue", "sdp", OFFER, "dialog", "a"));
    }

    @ParameterizedTest(name = "GET {0}")
    @ValueSource(strings = {"", "/events", "/explain"})
    void anUnknownSessionCannotBeRead(String route) {
        assertUnknownSession(get(route));
    }

    @ParameterizedTest
    @ValueSource(strings = {"/release", "/revoke"})
    void endingAnUnknownSessionSucceedsAndCreatesNothing(String route) {
        assertThat(adapter.post(id + route).status()).isEqualTo(204);
        assertThat(adapter.stored(id)).isEmpty();
    }

    static Stream<Arguments> aBadSessionIdIsRefused() {
        return Stream.of(
                argumentSet("201 characters", "x".repeat(201)),
                argumentSet("a space", "a%20b"),
                argumentSet("a semicolon", "a;b"),
                argumentSet("not ASCII", "%C3%A9"));
    }

    @ParameterizedTest
    @MethodSource
    void aBadSessionIdIsRefused(String bad) {
        assertProblem(adapter.post(bad + "/offer", "from", "ue", "sdp", OFFER), 400, "a session id is 1 to 200");
    }

    @Test
    void aBodyOfExactlyTheLimitIsAccepted() {
        assertThat(adapter.postBody(id + "/offer?from=ue", "application/sdp", paddedOffer(BODY_LIMIT))
                        .status())
                .isEqualTo(201);
    }

    @Test
    void aBodyPastTheLimitIsRefusedWhenItsLengthIsDeclared() {
        assertProblem(
                adapter.postBody(id + "/offer?from=ue", "application/sdp", paddedOffer(BODY_LIMIT + 1)),
                413,
                "larger than the limit");
    }

    @Test
    void aChunkedBodyPastTheLimitIsRefused() {
        HttpRequest.Builder post =
                adapter.request("/v1/sessions/" + id + "/offer").POST(chunkedPastTheLimit());

        assertProblem(adapter.send(post), 413, "larger than the limit");
    }

    @Test
    void aChunkedFormPastTheLimitIsRefusedOnDelete() {
        HttpRequest.Builder delete = adapter.request("/v1/sessions/" + id)
                .header("Content-Type", "application/x-www-form-urlencoded")
                .method("DELETE", chunkedPastTheLimit());

        assertProblem(adapter.send(delete), 413, "larger than the limit");
    }

    @Test
    void answersOfForksThatArriveTogetherAreAllKept() {
        offer();
        List<CompletableFuture<Reply>> answers = IntStream.range(0, 8)
                .mapToObj(fork ->
                        CompletableFuture.supplyAsync(() -> answer("fork" + fork), task -> new Thread(task).start()))
                .toList();
        assertThat(answers).allMatch(reply -> reply.join().status() == 200);
        assertThat(get("/explain").json().get("dialogs")).hasSize(8);
    }

    @Test
    void bearersEventsAndTheChargingVectorShowWhatThePdfStored() {
        String token = offer().at("/token");
        answer("a");
        List<BoundFlow> flows = List.of(BoundFlow.of(new FlowId(1, 1), 0), BoundFlow.of(new FlowId(1, 2), 0));
        Charging charging = new Charging(IpAddresses.parse("2001:db8::7"), Octets.ofHex("00c0ffee"));
        Bearer bearer = new Bearer(
                new ConnectionId("ggsn9", 1),
                Octets.ofHex("0000000a"),
                0,
                flows,
                Bearer.State.ACTIVE,
                charging,
                null,
                BearerTimers.NONE,
                null,
                TaggedFields.NONE);
        SessionEvent event = SessionEvent.of(
                SessionEvent.Type.BEARER_AUTHORIZED, bearer, null, Instant.parse("2026-02-03T04:05:06Z"));
        adapter.bean(SessionStore.class)
                .update(SessionKey.of(id), session -> session.with(bearer).with(event))
                .join();

        assertThat(get("").at("/bearers/0")).isEqualTo("""
                {"pep":"ggsn9","handle":"0000000a","flows":[[1,1],[1,2]],"state":"active","inForce":false,"gcid":"00c0ffee","ggsnAddress":"2001:db8::7"}""");
        assertThat(get("").at("/chargingVector"))
                .isEqualTo("ggsn=[2001:db8::7];auth-token=" + token
                        + ";pdp-info=\"pdp-item=1;pdp-sig=no;gcid=00C0FFEE;flow-id=({1,1},{1,2})\"");
        assertThat(get("/events").at("/events/0"))
                .contains(
                        "\"type\":\"bearer-authorized\",\"session\":\"" + id + "\",\"time\":\"2026-02-03T04:05:06Z\"",
                        "\"gcid\":\"00c0ffee\"");
    }

    @Test
    void explainCitesTheSdpLineThoughNoSdpTextIsStored() {
        offer();
        answer("a");
        assertThat(get("/explain").at("/dialogs/0" + UPLINK + "/rate/lines/0"))
                .isEqualTo("{\"text\":\"b=AS:30\",\"line\":4,\"in\":\"answer\",\"from\":\"network\"}");
        assertThat(new String(
                        new StoredSession(1, Instant.EPOCH, adapter.stored(id).orElseThrow()).encode(), UTF_8))
                .doesNotContain("s3cr3t", "RTP/AVP");
    }

    @Test
    void openApiDescribesEveryRoute() {
        Reply api = adapter.get("/v3/api-docs");
        assertThat(api.at("/security")).isEqualTo("[{\"apiKey\":[]},{}]");
        assertThat(api.at("/components/securitySchemes/apiKey/scheme")).isEqualTo("bearer");
        assertThat(api.json().get("paths").propertyNames().stream().map(path -> path.replace("/v1/sessions/{id}", "")))
                .contains(
                        "",
                        "/offer",
                        "/answer",
                        "/early-media",
                        "/confirm",
                        "/rollback",
                        "/end-dialog",
                        "/refresh",
                        "/gates",
                        "/bye",
                        "/release",
                        "/revoke",
                        "/events",
                        "/explain");
        assertThat(api.json().at("/components/schemas/SessionView/properties").propertyNames())
                .contains("token", "bearers");
    }

    @Test
    void requestsAreTimedByOperationAndOutcome() {
        Timer refused = adapter.bean(MeterRegistry.class)
                .get("sluice.rest.requests")
                .tags("operation", "refresh", "outcome", "refused")
                .timer();
        long before = refused.count();
        adapter.post(id + "/refresh");
        assertThat(refused.count()).isEqualTo(before + 1);
    }

    private static byte[] paddedOffer(int length) {
        return (OFFER + " ".repeat(length - OFFER.length())).getBytes(UTF_8);
    }

    private static HttpRequest.BodyPublisher chunkedPastTheLimit() {
        return HttpRequest.BodyPublishers.fromPublisher(
                HttpRequest.BodyPublishers.ofByteArray(paddedOffer(BODY_LIMIT + 1)));
    }

    private void assertUnknownSession(Reply reply) {
        assertProblem(reply, 404, "no session");
        assertThat(adapter.stored(id)).isEmpty();
    }

    private static void assertProblem(Reply reply, int status, String cause) {
        assertThat(reply.status()).isEqualTo(status);
        assertThat(reply.at("/detail")).contains(cause);
    }
}
