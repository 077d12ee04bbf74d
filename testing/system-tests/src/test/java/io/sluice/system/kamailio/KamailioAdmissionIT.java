package io.sluice.system.kamailio;

import static io.sluice.testing.Polling.secondsSince;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.standalone.client.PcscfClient;
import io.sluice.standalone.serve.RunningServices;
import io.sluice.standalone.serve.StandaloneApplication;
import io.sluice.system.kamailio.SipCallScript.Served;
import io.sluice.testing.Checkout;
import io.sluice.testing.Ports;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** What phones get from the proxy when a call is not admitted. The link has room for two calls, and each UE may have one. */
class KamailioAdmissionIT {

    private static final String VOICE = new AudioEndpoint("127.0.0.2", 41000).sdp("sendrecv");
    private static final int FLOOD = 6000;

    private static RunningServices sluice;
    private static KamailioProcess kamailio;
    private static PcscfClient adapter;

    @BeforeAll
    static void start(@TempDir Path directory) throws IOException {
        Checkout.program("kamailio");
        sluice = RunningServices.start(
                StandaloneApplication.temporary(),
                List.of(
                        "--spring.data.redis.timeout=30s",
                        "--sluice.networks.lan.addresses=127.0.0.0/8",
                        "--sluice.networks.lan.calls=2",
                        "--sluice.networks.lan.ue-calls=1"));
        adapter = new PcscfClient(sluice.rest(), null);
        kamailio = new KamailioProcess(directory, sluice.rest(), "", KamailioProcess.ONE_WORKER);
    }

    @AfterAll
    static void stop() throws Exception {
        for (AutoCloseable started : new AutoCloseable[] {kamailio, sluice}) {
            if (started != null) {
                started.close();
            }
        }
    }

    @AfterEach
    void endAllCalls() throws IOException {
        adapter.get("/v1/sessions")
                .ok()
                .path("sessions")
                .forEach(session -> adapter.post(session.path("id").asString(), "release", Map.of())
                        .ok());
        assertThat(kamailio.log()).doesNotContain("ERROR");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aFullLinkGives488WithWarning370BeforeTheCoreSeesTheInvite(boolean withSdp) throws IOException {
        occupy("127.0.1.1", "127.0.1.2");
        try (UdpCall call = new UdpCall(kamailio, Served.CALLER, withSdp ? new String[] {VOICE} : new String[0])) {
            call.caller.send(call.firstInvite);

            assertThat(call.caller.receive("SIP/2.0 488"))
                    .contains("\nWarning: 370 sluice \"Insufficient bandwidth\"\n");
            assertThat(call.callee.settle()).isEmpty();
        }
    }

    @Test
    void aCalleeAtItsLimitIsBusy() throws IOException {
        occupy("127.0.0.3");
        try (UdpCall call = new UdpCall(kamailio, Served.CALLEE, VOICE)) {
            call.caller.send(call.firstInvite);

            assertThat(call.caller.receive("SIP/2.0 4")).startsWith("SIP/2.0 486");
            assertThat(call.callee.settle()).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "urn:service:sos, true",
        "urn:service:SOS.fire, true",
        "sip:112@ims.example, true",
        "tel:911, true",
        "sip:112;phone-context=ims.example@ims.example;user=phone, true",
        "sip:1120@ims.example, false",
        "urn:service:sossage, false",
        "sip:ims.example, false"
    })
    void onlyAnEmergencyCallPassesAFullLink(String target, boolean emergency) throws IOException {
        occupy("127.0.1.1", "127.0.1.2");
        try (UdpCall call = new UdpCall(kamailio, Served.CALLER, VOICE)) {
            call.caller.send(call.firstInvite.replaceFirst("sip:bob@ims.example", target));

            assertThat(emergency ? call.callee.receive("INVITE") : call.caller.receive("SIP/2.0 4"))
                    .startsWith(emergency ? "INVITE " + target : "SIP/2.0 488");
            assertThat(network().at("/booked/calls").asInt()).isEqualTo(emergency ? 3 : 2);
        }
    }

    @Test
    void aFloodOfInvitesFromOnePhoneCostsSluiceLittleAndHarmsNoOtherPhone() throws IOException {
        occupy("127.0.0.9");
        long before = network().at("/refusals/ue-limit").asLong(0);
        try (UdpCall call = new UdpCall(kamailio, Served.CALLER, VOICE);
                UdpUserAgent flooder = new UdpUserAgent("flooder", "127.0.0.9", Ports.free(), kamailio)) {
            String invite = call.firstInvite
                    .replace(call.caller.hostAndPort(), flooder.hostAndPort())
                    .replace("127.0.0.2", "127.0.0.9");
            long start = System.nanoTime();
            for (int i = 0; i < FLOOD; i++) {
                flooder.send(invite.replace(call.callId, "flood-" + i).replace("z9hG4bK", "z9hG4bK" + i));
                flooder.receive("SIP/2.0 486");
            }
            double seconds = secondsSince(start);
            long asked = network().at("/refusals/ue-limit").asLong() - before;
            System.out.printf("%d INVITEs were refused in %.1f s, of which %d reached Sluice%n", FLOOD, seconds, asked);

            assertThat(asked).isBetween(10L, 10 * ((long) seconds + 2));
            assertThat(call.invite()).contains(call.callId);
        }
    }

    private static void occupy(String... ues) {
        Stream.of(ues)
                .forEach(ue -> adapter.post("of-" + ue, "invite", Map.of("side", "originating", "ue", ue))
                        .ok());
    }

    private static JsonNode network() {
        return adapter.get("/v1/networks").ok().at("/networks/0");
    }
}
