package io.sluice.system.gateway;

import static io.sluice.gateway.lab.LabNetwork.CORE;
import static io.sluice.gateway.lab.LabNetwork.CORE6;
import static io.sluice.gateway.lab.LabNetwork.UE;
import static io.sluice.gateway.lab.LabNetwork.UE6;
import static io.sluice.testing.Polling.awaiting;
import static io.sluice.testing.Polling.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.gateway.lab.LabNetwork;
import io.sluice.gateway.lab.RtpEndpoint;
import io.sluice.ggsn.Ggsn;
import io.sluice.go.IntegrityKey;
import io.sluice.standalone.client.PcscfClient;
import io.sluice.standalone.client.SampleSdp;
import io.sluice.testing.Polling;
import io.sluice.testing.ProcessSignal;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** An answered call has media, or is refused: odd SDP, and outages of the gateway and the PDF. */
class NetworkCallsIT extends NetworkFixture {

    private static final int MANY = 600;

    @Override
    Stream<String> settings() {
        return Stream.of("--sluice.networks.lab.ue-calls=" + MANY);
    }

    @Test
    void callsInEitherDirectionGetTheirMediaAndLoseItAtBye() throws IOException {
        LabCall outgoing = answeredCall();
        LabCall incoming = incomingCall(UE);
        awaitMedia(calls);
        assertThat(session(incoming, "").path("ue").asString()).isEqualTo(UE);

        assertThat(outgoing.bye()).startsWith("SIP/2.0 200");

        awaiting().until(() -> !outgoing.hasMedia());
    }

    /** A busy machine may miss the reply's deadline, so calls are made until one meets it. */
    @Test
    void theReplyToAnAnswerNormallyComesWithTheBearerInTheKernel() {
        AtomicInteger made = new AtomicInteger();

        String id = awaiting()
                .until(
                        () -> {
                            String next = "prompt-" + made.incrementAndGet();
                            post(next, "offer", "ue", UE, audio(UE)).ok();
                            return post(next, "answer", "network", "", audio(CORE))
                                    .ok();
                        },
                        session -> !session.has("missingBearers"))
                .path("id")
                .asString();

        assertThat(lab.bearer(id).at("/uplink/filters/0/gate").asString()).isEqualTo("closed");
    }

    @Test
    void aPrivacyAddressOfTheSame64HasMedia() {
        assertThat(post("privacy", "offer", "ue", "2001:db8:45:0:9c4e:71ff:3a02:b6d1", audio(UE6))
                        .status())
                .isEqualTo(201);
        post("privacy", "answer", "network", "", audio(CORE6)).ok();
        lab.adapter(client -> client.post("privacy", "confirm", Map.of())).ok();

        try (RtpEndpoint ue = new RtpEndpoint(lab.network.ue, UE6, 9000);
                RtpEndpoint farEnd = new RtpEndpoint(lab.network.core, CORE6, 9000)) {
            awaiting().until(() -> {
                RtpEndpoint.talk(ue, farEnd, 1);
                return ue.received() > 0 && farEnd.received() > 0;
            });
        }
    }

    @Test
    void aDualStackUeThatOffersItsOtherFamilyIsRefused() {
        PcscfClient.Reply reply = post("dual", "offer", "ue", UE6, audio(UE));

        assertThat(reply.status()).isEqualTo(403);
        assertThat(reply.body().path("code").asString()).isEqualTo("ue-address");
    }

    @Test
    void aPublicAddressFromStunGets488WithTheCause() throws IOException {
        LabCall call = newCall();

        assertThat(call.invite(call.g711(LabNetwork.ROUTER)))
                .startsWith("SIP/2.0 488")
                .containsPattern(
                        "Warning: 399 .*media address " + LabNetwork.ROUTER + ", but the UE signals from " + UE);
    }

    @Test
    void rtcpElsewhereLeavesRtpPassingAndOpensNothingToThatAddress() throws IOException {
        LabCall call = newCall();
        call.invite(call.g711(UE).with("a=rtcp:4001 IN IP4 " + GatewayLab.NEIGHBOR));
        awaitMedia(calls);

        try (RtpEndpoint neighbor = new RtpEndpoint(lab.neighbor, GatewayLab.NEIGHBOR, 4001)) {
            call.farEnd.send(neighbor.address);
            awaitMedia(calls);
            assertThat(neighbor.received()).isZero();
        }
    }

    @Test
    void anOfferOfManyPortsGetsItsTokenAndMedia() throws IOException {
        LabCall call = newCall();
        SampleSdp offer = SampleSdp.at(UE);
        for (int line = 0; line < 4; line++) {
            offer = offer.with("m=audio " + (call.port + 100 * line) + "/32 RTP/AVP 0");
        }

        assertThat(call.invite(offer)).startsWith("SIP/2.0 200").contains("P-Media-Authorization");

        awaitMedia(calls);
    }

    @Test
    void aCallWhoseOnlyBearerTheGatewayRefusesIsEndedWithTheReason() throws IOException {
        LabCall call = incomingCall(GatewayLab.NEIGHBOR);

        eventually(() -> assertThat(session(call, "").path("state").asString()).isEqualTo("released"));

        String reason = "a downlink filter names " + GatewayLab.NEIGHBOR;
        assertThat(session(call, "").at("/missingBearers/0/cause").asString()).contains(reason);
        assertThat(session(call, "/events").path("events"))
                .filteredOn(event -> event.path("detail").asString("").contains(reason))
                .map(event -> event.path("type").asString())
                .containsExactly("gateway-refused", "session-ended");
    }

    @Test
    void sipGoesOnWhileTheGatewayHangsAndItsCallsGetMediaAfterwards() throws IOException {
        ProcessSignal.STOP.send(lab.gatewayProcess().handle().pid());
        try {
            answeredCall();
            eventually(() ->
                    assertThat(network().path("gatewayAnswers").asBoolean()).isFalse());
            long start = System.nanoTime();
            for (int i = 0; i < 10; i++) {
                answeredCall();
                assertThat(newCall().register()).startsWith("SIP/2.0 200");
            }
            System.out.printf("Gateway hung: 10 calls and 10 REGISTERs took %.2f s%n", Polling.secondsSince(start));
            assertThat(network().path("waitingCalls").asInt()).isEqualTo(11);
        } finally {
            ProcessSignal.CONT.send(lab.gatewayProcess().handle().pid());
        }
        awaitMedia(calls.stream().filter(LabCall::isAnswered).toList());
    }

    @Test
    void aGatewayThatStoodStillForTheHoldTimeSaysSo() throws IOException {
        LabCall call = answeredCall();
        awaitMedia(calls);
        ProcessSignal.STOP.send(lab.gatewayProcess().handle().pid());
        try {
            awaiting().pollInterval(Duration.ofMillis(200)).until(() -> !call.hasMedia());
        } finally {
            ProcessSignal.CONT.send(lab.gatewayProcess().handle().pid());
        }

        awaitMedia(calls);
        assertThat(lab.gatewayProcess()
                        .awaitOutput("stood still for longer than the hold time")
                        .output())
                .doesNotContain("changed or removed");
    }

    @Test
    void twoGatewaysWithOnePepIdAreNamedInBothLogs() {
        IntegrityKey key = new IntegrityKey(1, GatewayLab.GO_SECRET.getBytes(UTF_8));
        lab.network.core.call(() -> {
            try (Ggsn twin = Ggsn.builder()
                    .pepId("gateway")
                    .integrity(pep -> List.of(key))
                    .pdf("pdf", new InetSocketAddress(LabNetwork.ROUTER, lab.goPort))
                    .build()) {
                return twin.connect("pdf").join();
            }
        });

        lab.service("pdf").awaitOutput("gateway: a connection from " + CORE);
        lab.gatewayProcess().awaitOutput("another gateway connects with the PEPID gateway");
        lab.awaitGateway();
    }

    @Test
    void manyCallsGetTheirMediaBackAfterEachOutage() throws IOException {
        killGateway();
        for (int i = 0; i < MANY; i++) {
            LabCall call = newCall();
            post(call.callId, "offer", "ue", UE, call.g711(UE)).ok();
            post(call.callId, "answer", "network", "", call.g711(CORE)).ok();
            lab.adapter(client -> client.post(call.callId, "confirm", Map.of())).ok();
        }
        assertThat(network().path("waitingCalls").asInt()).isEqualTo(MANY);
        recover("the gateway was away, with a backlog", this::startGateway);

        killGateway();
        Files.delete(lab.journal());
        recover("its journal was lost", this::startGateway);

        killGateway();
        byte[] journal = Files.readAllBytes(lab.journal());
        journal[40] ^= 1;
        Files.write(lab.journal(), journal);
        recover("its journal had a bad bit", this::startGateway);
        assertThat(lab.gatewayProcess().output()).contains("is damaged at byte 13");

        lab.service("pdf").close();
        awaitNoBearer();
        assertThat(lab.gatewayProcess().output())
                .contains("the hold time has ended with no PDF, so " + MANY + " contexts end");
        assertThat(network().path("gatewayFault").asString()).contains("no connection to a PDF");
        recover("the PDF was away for the hold time", () -> {
            lab.startService("pdf").ready();
            lab.awaitGateway();
        });
    }

    private void recover(String outage, Runnable untilReady) {
        untilReady.run();
        long start = System.nanoTime();
        awaitMedia(calls);
        System.out.printf(
                "After %s, %d calls had media %.1f s after the gateway was ready%n",
                outage, MANY, Polling.secondsSince(start));
    }

    private PcscfClient.Reply post(String id, String route, String from, String ue, SampleSdp sdp) {
        return lab.adapter(client -> client.post(id, route, Map.of("from", from, "ue", ue, "sdp", sdp.text())));
    }

    private static SampleSdp audio(String address) {
        return SampleSdp.at(address).audio(9000, 80);
    }
}
