package io.sluice.adapter.rest;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpRequest;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** What a proxy's script reads. */
class ProblemsAndShortRepliesTest {

    private static final String SDP = "v=0\nc=IN IP4 192.0.2.10\nm=audio 4000 RTP/AVP 0\n";

    private final TestAdapter adapter = TestAdapter.shared();
    private final String id = UUID.randomUUID().toString();

    @Test
    void eachKindOfProblemHasItsCode() {
        assertThat(adapter.post(id + "/confirm").at("/code")).isEqualTo("unknown-session");
        assertThat(adapter.post(id + "/offer", "from", "ue", "sdp", SDP, "ue", "phone.example")
                        .at("/code"))
                .isEqualTo("bad-request");
        assertThat(adapter.post(id + "/offer", "from", "ue", "sdp", "v=0\nm=audio x")
                        .at("/code"))
                .isEqualTo("unusable-sdp");
        adapter.post(id + "/offer", "from", "ue", "sdp", SDP);
        assertThat(adapter.post(id + "/offer", "from", "network", "sdp", SDP).at("/code"))
                .isEqualTo("glare");
        assertThat(adapter.post(id + "/answer", "from", "ue", "sdp", SDP).at("/code"))
                .isEqualTo("wrong-state");
        assertThat(adapter.post(id + "/dance").at("/code")).isEqualTo("unknown-route");
        assertThat(adapter.get("/v2/nothing").at("/code")).isEqualTo("unknown-route");
        assertThat(adapter.get("/v1/sessions/" + id + "/offer").at("/code")).isEqualTo("wrong-method");
        assertThat(adapter.get("/v1/sessions/a%2Fb").at("/code")).isEqualTo("bad-request");
    }

    @Test
    void aShortReplyIsAskedForByAFieldOrByPrefer() {
        TestAdapter.Reply byField = adapter.post(
                id + "/offer?return=minimal", "from", "ue", "sdp", SDP, "icid", "i", "ue", "[2001:db8::1]");
        TestAdapter.Reply byHeader = adapter.send(adapter.request("/v1/sessions/" + id + "/refresh")
                .header("Prefer", "wait=5, return=minimal")
                .POST(HttpRequest.BodyPublishers.noBody()));

        assertThat(byField.status()).isEqualTo(201);
        assertThat(byField.json().propertyNames()).containsExactly("id", "state", "token", "icid");
        assertThat(byHeader.json()).isEqualTo(byField.json());
        assertThat(adapter.post(id + "/refresh").json().has("components")).isTrue();
    }
}
