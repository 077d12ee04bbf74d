package io.sluice.adapter.network;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.MeterRegistry;
import io.sluice.adapter.rest.TestAdapter;
import io.sluice.session.Session;
import io.sluice.testing.TestRedis;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Admission over REST. A call with no bandwidth books 100,800 bit/s, and each test has a network of its own. */
class AdmissionControlTest {

    private static final String AUDIO = "m=audio 4000 RTP/AVP 0";
    private static final String VIDEO = "m=video 4002 RTP/AVP 96";

    private static TestRedis redis;
    private static TestAdapter adapter;

    @BeforeAll
    static void start() {
        redis = TestRedis.start();
        adapter = adapterWith(
                "thin.addresses=10.1.0.0/16",
                "thin.uplink=250000",
                "video.addresses=10.2.0.0/16",
                "video.downlink=500000",
                "video.uplink=500000",
                "ue.addresses=10.3.0.0/16,2001:db8:3::/48",
                "ue.ue-calls=1",
                "ue.ue-rate=200000",
                "watched.addresses=10.4.0.0/16",
                "watched.calls=0",
                "watched.uplink=1",
                "watched.enforce=false",
                "closed.addresses=10.5.0.0/16",
                "closed.uplink=0",
                "open.addresses=10.6.0.0/16",
                "late.addresses=10.7.0.0/16",
                "late.uplink=200000",
                "lowered.addresses=10.8.0.0/16");
    }

    @AfterAll
    static void stop() {
        adapter.close();
        redis.close();
    }

    @Test
    void aCallBeyondTheLinkIsRefusedWithTheFiguresAndFitsOnceAnotherEnds() {
        offer("a1", "10.1.0.1", AUDIO);
        offer("a2", "10.1.0.2", AUDIO);
        assertThat(offer("a2", "10.1.0.2", AUDIO).status()).as("a repeat").isEqualTo(200);

        TestAdapter.Reply refused = offer("a3", "10.1.0.3", AUDIO);

        assertThat(refused.status()).isEqualTo(403);
        assertThat(refused.at("/code")).isEqualTo("network-full");
        assertThat(refused.at("/detail")).contains("thin", "250000 bit/s of uplink", "201600", "100800");
        assertThat(adapter.stored("a3")).isEmpty();
        assertThat(network("thin").toString())
                .contains(
                        "\"limits\":{\"uplink\":250000,\"ueCalls\":32}",
                        "\"booked\":{\"calls\":2,\"uplink\":201600,\"downlink\":201600}",
                        "\"refusals\":{\"network-full\":1}");
        assertThat(adapter.bean(MeterRegistry.class)
                        .get("sluice.network.booked")
                        .tags("network", "thin", "resource", "uplink")
                        .gauge()
                        .value())
                .isEqualTo(201_600);
        adapter.post("a1/release");
        assertThat(offer("a3", "10.1.0.3", AUDIO).status()).isEqualTo(201);
    }

    @Test
    void aCallThatIsRefusedVideoKeepsItsVoiceAndAnAnswerGetsOnlyTheRoomThereIs() {
        offer("b", "10.2.0.1", AUDIO);
        answer("b", AUDIO);
        Session before = adapter.stored("b").orElseThrow();

        assertThat(offer("b", "10.2.0.1", AUDIO, VIDEO).at("/code")).isEqualTo("network-full");
        assertThat(adapter.stored("b")).contains(before);

        offer("b", "10.2.0.1", AUDIO, "b=RS:0", "b=RR:0");
        assertThat(answer("b", AUDIO, "b=AS:9000").at("/components/0/flows/0/uplink/rate"))
                .isEqualTo("500000");
        assertThat(adapter.get("/v1/sessions/b/explain").json().toString()).contains("rate-no-room");
        assertThat(network("video").at("/booked/uplink").asLong()).isEqualTo(500_000);
    }

    @Test
    void aUeIsHeldToItsOwnLimitsAndOnIpv6IsItsWhole64() {
        assertThat(offer("c0", "10.3.0.1", AUDIO, VIDEO).at("/detail")).contains("the UE 10.3.0.1", "200000 bit/s");
        assertThat(offer("c1", "2001:db8:3:1::1", AUDIO).status()).isEqualTo(201);
        assertThat(offer("c2", "2001:db8:3:1::2", AUDIO).at("/code")).isEqualTo("ue-limit");

        assertThat(offer("c1", "2001:db8:3:2::1", AUDIO).status())
                .as("the first call moves")
                .isEqualTo(200);
        assertThat(offer("c2", "2001:db8:3:1::2", AUDIO).status()).isEqualTo(201);
    }

    @Test
    void aUeHas32CallsUnlessSet() {
        assertThat(IntStream.rangeClosed(0, 32)
                        .mapToObj(i -> offer("d" + i, "10.6.0.1", AUDIO).status()))
                .endsWith(201, 403)
                .containsOnlyOnce(403);
    }

    @Test
    void withoutEnforcementNothingIsRefusedOrCutAndItIsCounted() {
        assertThat(offer("e", "10.4.0.1", AUDIO).status()).isEqualTo(201);
        assertThat(answer("e", AUDIO, "b=AS:9000").at("/components/0/flows/0/uplink/rate"))
                .isEqualTo("9000000");
        assertThat(adapter.post("e/offer", "from", "ue", "sdp", sdp("203.0.113.1", AUDIO))
                        .status())
                .isEqualTo(200);
        assertThat(network("watched").path("refusals")).hasToString("{\"network-full\":1,\"ue-address\":1}");
    }

    @Test
    void anEmergencyCallIsAlwaysAdmittedAndBooked() {
        assertThat(adapter.post(
                                "f/offer",
                                "from",
                                "ue",
                                "ue",
                                "10.5.0.1",
                                "emergency",
                                true,
                                "sdp",
                                sdp("10.5.0.1", AUDIO))
                        .status())
                .isEqualTo(201);
        answer("f", AUDIO);

        assertThat(offer("f", "10.5.0.1", AUDIO, VIDEO).status()).isEqualTo(200);
        assertThat(network("closed").at("/booked/uplink").asLong()).isEqualTo(1_176_000);
    }

    @Test
    void anInviteWithoutSdpCanBeRefusedAndTheOfferInItsResponseCannot() {
        assertThat(adapter.post("g1/invite", "side", "originating", "ue", "10.7.0.1")
                        .status())
                .isEqualTo(201);
        assertThat(adapter.post("g2/invite", "side", "terminating", "ue", "10.7.0.2")
                        .at("/code"))
                .isEqualTo("network-full");

        assertThat(adapter.post(
                                "g1/offer",
                                "from",
                                "network",
                                "dialog",
                                "t",
                                "inResponse",
                                true,
                                "sdp",
                                sdp("198.51.100.9", AUDIO, VIDEO))
                        .status())
                .isEqualTo(200);
        assertThat(network("late").at("/booked/uplink").asLong()).isBetween(199_990L, 200_000L);
    }

    @Test
    void loweringALimitEndsNoCallAndHoldsNoneUp() {
        offer("h", "10.8.0.1", AUDIO);
        try (TestAdapter lowered =
                adapterWith("lowered.addresses=10.8.0.0/16", "lowered.uplink=1", "lowered.ue-calls=0")) {
            for (String direction : List.of("a=sendrecv", "a=inactive", "a=sendrecv")) {
                assertThat(lowered.post("h/offer", "from", "ue", "sdp", sdp("10.8.0.1", AUDIO, direction))
                                .status())
                        .isEqualTo(200);
                assertThat(lowered.post("h/answer", "from", "network", "sdp", sdp("198.51.100.9", AUDIO, direction))
                                .at("/components/0/flows/0/uplink/rate"))
                        .isEqualTo("96000");
            }
        }
    }

    static String sdp(String address, String... lines) {
        return "v=0\r\nc=IN " + (address.contains(":") ? "IP6 " : "IP4 ") + address + "\r\n"
                + String.join("\r\n", lines);
    }

    private static TestAdapter adapterWith(String... networks) {
        return new TestAdapter(
                redis.arguments(),
                Stream.of(networks)
                        .map(setting -> "--sluice.networks." + setting)
                        .toArray(String[]::new));
    }

    private static TestAdapter.Reply offer(String id, String ue, String... lines) {
        return adapter.post(id + "/offer", "from", "ue", "ue", ue, "sdp", sdp(ue, lines));
    }

    private static TestAdapter.Reply answer(String id, String... lines) {
        return adapter.post(id + "/answer", "from", "network", "sdp", sdp("198.51.100.9", lines));
    }

    private static JsonNode network(String name) {
        return adapter.get("/v1/networks")
                .json()
                .path("networks")
                .valueStream()
                .filter(network -> network.path("name").asString().equals(name))
                .findAny()
                .orElseThrow();
    }
}
