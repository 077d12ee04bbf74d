package io.sluice.adapter.rest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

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
import io.sluice.store.format.StoredSession;
import io.sluice.store.redis.SessionStore;
import java.net.http.HttpRequest;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SessionRoutesTest {
    static final String OFFER =
            "v=0\r\nc=IN IP4 192.0.2.10\r\nm=audio 4000 RTP/AVP 0\r\nb=AS:80\r\na=ice-pwd:s3cr3t\r\n";
    static final String ANSWER = "v=0\r\nc=IN IP4 198.51.100.20\r\nm=audio 6000 RTP/AVP 0\r\nb=AS:30\r\n";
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
        assertThat(adapter.post(id + "/refresh").status()).isEqualTo(409);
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
        assertThat(offer())
                .satisfies(
                        again -> assertThat(again.status() + again.at("/token")).isEqualTo(200 + token));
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
        assertThat(adapter.post(id + "/confirm").status()).isEqualTo(409);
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
        assertThat(offered.at("/callId") + offered.at("/icid") + offered.at("/groups"))
                .isEqualTo("<b>i1[[1]]");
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
    void onlyAnOfferWithNoDialogCreatesASession() {
        assertThat(Stream.of(
                        answer("a"),
                        adapter.post(id + "/offer", "from", "ue", "sdp", OFFER, "dialog", "a"),
                        get(""),
                        get("/events"),
                        get("/explain")))
                .allMatch(reply -> reply.status() == 404);
        assertThat(Stream.of(adapter.post(id + "/release"), adapter.post(id + "/revoke")))
                .allMatch(reply -> reply.status() == 204);
        assertThat(adapter.stored(id)).isEmpty();
    }

    @Test
    void aBadSessionIdIsRefused() {
        assertThat(Stream.of("x".repeat(201), "a%20b", "a;b", "%C3%A9"))
                .allMatch(bad ->
                        adapter.post(bad + "/offer", "from", "ue", "sdp", OFFER).status() == 400);
    }

    @Test
    void aBodyPastTheLimitIsRefusedWhetherOrNotItsLengthIsDeclared() {
        byte[] most = (OFFER + " ".repeat(256 * 1024 - OFFER.length())).getBytes(UTF_8);
        byte[] tooMuch = Arrays.copyOf(most, most.length + 1);
        assertThat(adapter.postBody(id + "/offer?from=ue", "application/sdp", tooMuch)
                        .status())
                .isEqualTo(413);
        HttpRequest.BodyPublisher chunked =
                HttpRequest.BodyPublishers.fromPublisher(HttpRequest.BodyPublishers.ofByteArray(tooMuch));
        assertThat(adapter.send(adapter.request("/v1/sessions/" + id + "/offer").POST(chunked))
                        .status())
                .isEqualTo(413);
        HttpRequest.Builder delete =
                adapter.request("/v1/sessions/" + id).header("Content-Type", "application/x-www-form-urlencoded");
        assertThat(adapter.send(delete.method("DELETE", chunked)).status()).isEqualTo(413);
        assertThat(adapter.postBody(id + "/offer?from=ue", "application/sdp", most)
                        .status())
                .isEqualTo(201);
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
                null);
        SessionEvent event = SessionEvent.of(
                SessionEvent.Type.BEARER_AUTHORIZED, bearer, null, Instant.parse("2026-02-03T04:05:06Z"));
        adapter.bean(SessionStore.class)
                .update(SessionKey.of(id), session -> session.with(bearer).with(event))
                .join();

        assertThat(get("").at("/bearers/0")).isEqualTo("""
                {"pep":"ggsn9","handle":"0000000a","flows":[[1,1],[1,2]],"state":"active","gcid":"00c0ffee","ggsnAddress":"2001:db8::7"}""");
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
}
