package io.sluice.adapter.rest;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.adapter.rest.TestAdapter.Reply;
import io.sluice.session.LadderStep;
import io.sluice.session.Session;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** What the adapter settles so that a SIP proxy's script need not. */
class ProxyRoutesTest {
    private static final String OFFER = SessionRoutesTest.OFFER;
    private static final String ANSWER = SessionRoutesTest.ANSWER;

    private final TestAdapter adapter = TestAdapter.shared();
    private final String id = UUID.randomUUID().toString();
    private final String proxy = "proxy-" + id;

    @Test
    void anAnswerConfirmsInTheSameWrite() {
        offer();

        Reply answered = answer("a", true);

        assertThat(answered.at("/state")).isEqualTo("confirmed");
        assertThat(answered.at("/components/0/flows/0/uplink/filters/0/gate")).isEqualTo("open");
        assertThat(answer("a", true).at("/warnings/0")).contains("already has its final answer");
    }

    @Test
    void aByeEndsOneForkWhileTheCallRingsAndTheCallOnceItIsAnswered() {
        offer();
        answer("first", false);

        assertThat(bye("first").status()).isEqualTo(204);
        assertThat(answer("first", false).at("/detail")).contains("has ended");
        answer("second", true);
        bye("first");
        assertThat(state()).isEqualTo("confirmed");

        bye("second");
        assertThat(state()).isEqualTo("released");
        assertThat(ended()).isEqualTo("[]");
    }

    @Test
    void aCallThatSomeoneElseEndsIsListedUntilItsProxyReleasesIt() {
        offer();
        answer("a", true);
        assertThat(ended()).isEqualTo("[]");

        adapter.post(id + "/revoke");
        adapter.post(id + "/release");
        bye("a-fork-that-lost");
        assertThat(ended()).isEqualTo("[{\"id\":\"" + id + "\",\"cause\":\"operator\"}]");
        assertThat(adapter.get("/v1/proxies/another/ended").at("/sessions")).isEqualTo("[]");

        adapter.post(id + "/release", "proxy", proxy);
        assertThat(ended()).isEqualTo("[]");
    }

    @Test
    void aProxysNameIsPlain() {
        assertThat(adapter.get("/v1/proxies/a:b/ended").status()).isEqualTo(400);
    }

    @Test
    void theRingTimeoutHoldsUntilTheCallIsConfirmed() {
        offer();
        answer("a", false);
        assertThat(lifetime()).isEqualTo(Duration.ofMinutes(10));

        answer("a", true);
        assertThat(lifetime()).isEqualTo(Duration.ofHours(12));
    }

    @Test
    void sdpIsFoundBehindABinaryPartOfABodyInBase64() {
        String body =
                "--b\r\nContent-Type: application/isup\r\n\r\n\2$\0\r\\\201\r\n--b\r\nContent-Type: application/sdp\r\n\r\n"
                        + OFFER + "\r\n--b--\r\n";
        String route = id + "/offer?from=ue&base64=true";

        assertThat(adapter.postBody(route, "application/sdp", body.getBytes(ISO_8859_1))
                        .at("/detail"))
                .contains("not Base64");
        assertThat(adapter.postBody(
                                route, "application/sdp", Base64.getEncoder().encode(body.getBytes(ISO_8859_1)))
                        .status())
                .isEqualTo(201);
        assertThat(answer("a", true).at("/components/0/flows/0/downlink/filters/0/port"))
                .isEqualTo("4000");
    }

    private void offer() {
        adapter.post(id + "/offer", "from", "ue", "sdp", OFFER, "exchange", "1", "proxy", proxy, "ringTimeout", 600);
    }

    private Reply answer(String dialog, boolean confirm) {
        return adapter.post(
                id + "/answer",
                "from",
                "network",
                "sdp",
                ANSWER,
                "dialog",
                dialog,
                "exchange",
                "1",
                "confirm",
                confirm);
    }

    private Reply bye(String dialog) {
        return adapter.post(id + "/bye", "dialog", dialog, "proxy", proxy);
    }

    private String state() {
        return adapter.get("/v1/sessions/" + id).at("/state");
    }

    private String ended() {
        return adapter.get("/v1/proxies/" + proxy + "/ended").at("/sessions");
    }

    private Duration lifetime() {
        Session session = adapter.stored(id).orElseThrow();
        List<LadderStep> steps = session.history().steps();
        return Duration.between(steps.get(steps.size() - 1).time(), session.expires());
    }
}
