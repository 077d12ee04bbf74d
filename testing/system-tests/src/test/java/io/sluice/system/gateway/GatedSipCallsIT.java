package io.sluice.system.gateway;

import static io.sluice.gateway.lab.LabNetwork.CORE;
import static io.sluice.gateway.lab.LabNetwork.UE;
import static io.sluice.testing.Polling.awaiting;
import static io.sluice.testing.Polling.eventually;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.gateway.lab.NetworkNamespace;
import io.sluice.gateway.lab.RtpEndpoint;
import io.sluice.testing.Checkout;
import io.sluice.testing.ProcessSignal;
import io.sluice.testing.SluiceProcess;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** Calls of real SIP programs through Kamailio's include, Sluice and the gateway. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class GatedSipCallsIT {
    private @Nullable GatewayLab started;

    @BeforeAll
    void start(@TempDir Path directory) {
        Stream.of("kamailio", "sipp").forEach(Checkout::program);
        started = new GatewayLab(directory);
    }

    /** The tests use the same ports, so a call that one leaves up would open the gates of the next. */
    @AfterEach
    void revokeEverySession() {
        for (String id :
                lab().adapter(client -> client.get("/v1/sessions")).ok().findValuesAsString("id")) {
            lab().adapter(client -> client.post(id, "revoke", Map.of()));
            lab().awaitGate(id, "uplink", "absent");
        }
    }

    @AfterAll
    void stop() {
        if (started != null) {
            started.close();
        }
    }

    @Test
    void aSoftphoneHearsTheToneAfterTheAnswerAndNotOnHold(@TempDir Path directory) throws Exception {
        try (LabPrograms programs = new LabPrograms(lab(), directory)) {
            programs.kamailio();
            Softphone alice = Softphone.playingATone(programs, lab().network.ue, "alice", UE);
            Softphone bob = Softphone.recording(programs, lab().neighbor, "bob", GatewayLab.NEIGHBOR);
            MediaCounter toBob = new MediaCounter(lab().network.ue, UE, lab().neighbor, GatewayLab.NEIGHBOR);
            alice.command("/dial sip:bob@" + GatewayLab.NEIGHBOR + ":5060");
            bob.awaitOutput("Incoming call");

            bob.command("/accept");
            awaitASecondOfTone(bob);
            String bobs = lab().adapter(client -> client.get("/v1/sessions")).ok().findValuesAsString("id").stream()
                    .filter(id -> id.endsWith("-terminating"))
                    .findFirst()
                    .orElseThrow();

            bob.hold();
            lab().awaitGate(bobs, "downlink", "closed");
            // Alice's phone falls silent by itself, so a rude one at her address goes on sending.
            try (RtpEndpoint rude = new RtpEndpoint(lab().network.ue, UE, 0)) {
                InetSocketAddress bobsPort = new InetSocketAddress(
                        GatewayLab.NEIGHBOR,
                        lab().bearer(bobs).at("/downlink/filters/0/port").asInt());
                Thread sender = new Thread(() -> {
                    while (!Thread.currentThread().isInterrupted()) {
                        rude.send(bobsPort);
                        LockSupport.parkNanos(RtpEndpoint.PACKET_TIME.toNanos());
                    }
                });
                sender.setUncaughtExceptionHandler((thread, closedByInterrupt) -> {});
                sender.start();
                try {
                    assertSilence(bob, toBob);
                } finally {
                    sender.interrupt();
                    sender.join();
                }
            }

            bob.command("/resume");
            awaitASecondOfTone(bob);

            // Here both phones go on as before, and only the gate stands between the tone and the recording.
            lab().adapter(client -> client.post(bobs, "gates", Map.of("closed", true)))
                    .ok();
            lab().awaitGate(bobs, "downlink", "closed");
            assertSilence(bob, toBob);

            alice.command("/hangup");
            lab().awaitGate(bobs, "downlink", "absent");
        }
    }

    @Test
    void earlyMediaFlowsOnlyInTheDirectionThatTheCoreAllows(@TempDir Path directory) throws IOException {
        try (LabPrograms programs = new LabPrograms(lab(), directory)) {
            programs.kamailio();
            playCall(programs, lab().network.ue, UE, "early-media");
        }
    }

    @Test
    void aCallThroughRtpengineIsGatedTowardsTheRelay(@TempDir Path directory) throws IOException {
        try (LabPrograms programs = new LabPrograms(lab(), directory)) {
            programs.kamailio(programs.rtpengine());

            assertThat(playCall(programs, lab().network.ue, UE, "relayed")).isEqualTo(LabPrograms.RELAY);
        }
    }

    @Test
    void aUeBehindOsmoGgsnIsGatedOnTheTunDevice(@TempDir Path directory) throws IOException {
        try (LabPrograms programs = new LabPrograms(lab(), directory)) {
            NetworkNamespace sgsn = lab().network.attach("gn0", LabPrograms.SGSN, "2001:db8:2::2");
            String ue = programs.attachThroughOsmoGgsn(sgsn);
            lab().gatewayProcess().close();
            lab().startGateway("ue0,ue1,tun4");
            programs.kamailio();
            try {
                playCall(programs, sgsn, ue, "gtp");
            } finally {
                lab().gatewayProcess().close();
                lab().startGateway("ue0,ue1");
            }
        }
    }

    @Test
    void onlyTheForkThatAnswersKeepsItsMedia(@TempDir Path directory) throws IOException {
        try (LabPrograms programs = new LabPrograms(lab(), directory);
                RtpEndpoint loser = new RtpEndpoint(lab().network.core, CORE, 7000);
                RtpEndpoint probe = new RtpEndpoint(lab().network.ue, UE, 0)) {
            programs.kamailio();
            MediaCounter uplink = new MediaCounter(lab().network.ue, UE, lab().network.core, CORE);
            SippParty core = SippParty.callee(
                    programs, lab().network.core, "fork", SippParty.losingFork(7000), SippParty.ringing("sendrecv"));
            SippParty.caller(programs, lab().network.ue, UE, "fork", 2);
            awaiting().until(() -> loser.received() >= 20);
            String session = session("fork");

            core.cue();
            awaiting().until(() -> uplinkPorts(session).size() == 4);
            core.cue();
            awaiting().until(() -> uplinkPorts(session).size() == 2);

            assertThat(uplinkPorts(session)).doesNotContain("7000");
            uplink.assertFlows();
            int heard = loser.received();
            probe.send(loser.address);
            uplink.assertFlows();
            assertThat(loser.received()).isEqualTo(heard);
        }
    }

    @Test
    void aCallAnsweredWhileTheGatewayIsDownGetsItsMediaWhenItReturns(@TempDir Path directory) throws IOException {
        try (LabPrograms programs = new LabPrograms(lab(), directory)) {
            programs.kamailio();
            MediaCounter downlink = new MediaCounter(lab().network.core, CORE, lab().network.ue, UE);
            lab().gatewayProcess().close();
            try {
                SippParty core =
                        SippParty.callee(programs, lab().network.core, "outage", SippParty.ringing("inactive"));
                SippParty.caller(programs, lab().network.ue, UE, "outage", 1);
                downlink.assertStopped();
                core.cue();
                String session = session("outage");
                eventually(() -> assertThat(lab().adapter(client -> client.get("/v1/sessions/" + session))
                                .ok()
                                .path("state")
                                .asString())
                        .isEqualTo("confirmed"));
                downlink.assertStopped();
            } finally {
                lab().startGateway("ue0,ue1");
            }

            downlink.assertFlows();
        }
    }

    @Test
    void aHungGatewayIsRememberedSoThatSipGoesOnAndItsCallsGetMediaAfterwards(@TempDir Path directory)
            throws IOException {
        long gateway = lab().gatewayProcess().handle().pid();
        List<LabCall> calls = Stream.generate(() -> new LabCall(lab())).limit(8).toList();
        LabCall.Core core = new LabCall.Core(lab());
        try (core;
                LabPrograms programs = new LabPrograms(lab(), directory)) {
            SluiceProcess kamailio = programs.kamailio();
            ProcessSignal.STOP.send(gateway);
            try {
                for (LabCall call : calls) {
                    assertThat(call.invite(call.g711(UE))).startsWith("SIP/2.0 200");
                }
                // Each line starts with its process. The one worker has tried once, and left the rest to the timer.
                List<String> processes = kamailio.output()
                        .lines()
                        .filter(line -> line.contains("from the gateway"))
                        .map(line -> line.substring(0, line.indexOf(')')))
                        .toList();
                assertThat(processes).containsOnlyOnce(processes.get(0));
            } finally {
                ProcessSignal.CONT.send(gateway);
            }
            eventually(() -> assertThat(calls).allMatch(LabCall::hasMedia));
        }
        for (LabCall call : calls) {
            call.close();
        }
    }

    /** Plays a call with an announcement before the answer, and returns where the UE's media was allowed to go. */
    private String playCall(LabPrograms programs, NetworkNamespace host, String ue, String callId) throws IOException {
        MediaCounter uplink = new MediaCounter(host, ue, lab().network.core, CORE);
        MediaCounter downlink = new MediaCounter(lab().network.core, CORE, host, ue);
        SippParty core = SippParty.callee(programs, lab().network.core, callId, SippParty.ringing("sendonly"));
        SippParty caller = SippParty.caller(programs, host, ue, callId, 1);

        downlink.assertFlows();
        uplink.assertStopped();
        assertThat(uplink.arrived()).isZero();

        core.cue();
        uplink.assertFlows();
        downlink.assertFlows();
        String session = session(callId);
        String destination =
                lab().bearer(session).at("/uplink/filters/0/destination").asString();

        caller.cue();
        lab().awaitGate(session, "uplink", "absent");
        uplink.assertStopped();
        downlink.assertStopped();
        return destination;
    }

    private static void awaitASecondOfTone(Softphone phone) throws IOException {
        int before = phone.framesOfTone();
        awaiting().until(() -> phone.framesOfTone() >= before + 50);
    }

    /** The first wait lets the phone play out what it had received. */
    private static void assertSilence(Softphone phone, MediaCounter media) throws IOException {
        media.assertStopped();
        int heard = phone.framesOfTone();
        int recorded = phone.frames();
        media.assertStopped();
        awaiting().until(() -> phone.frames() >= recorded + 50);
        assertThat(phone.framesOfTone()).isEqualTo(heard);
    }

    private List<String> uplinkPorts(String session) {
        return lab().bearer(session).path("uplink").findValuesAsString("port");
    }

    private String session(String callId) {
        return lab().adapter(client -> client.get("/v1/sessions?callId=" + callId))
                .ok()
                .findValuesAsString("id")
                .get(0);
    }

    private GatewayLab lab() {
        return requireNonNull(started);
    }
}
