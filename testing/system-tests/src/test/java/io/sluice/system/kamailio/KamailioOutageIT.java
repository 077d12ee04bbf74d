package io.sluice.system.kamailio;

import static io.sluice.go.Direction.DOWNLINK;
import static io.sluice.go.Direction.UPLINK;
import static io.sluice.testing.Polling.awaiting;
import static io.sluice.testing.Polling.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.system.kamailio.SipCallScript.Served;
import io.sluice.system.kamailio.UnreliableAdapter.Mode;
import io.sluice.testing.Ports;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Adapters that fail, and the writes that wait for them. */
class KamailioOutageIT extends UdpCallFixture {
    private static UnreliableAdapter adapter;

    @BeforeAll
    static void startKamailio() throws IOException {
        adapter = new UnreliableAdapter(sluice.rest());
        kamailio = new KamailioProcess(directory, adapter.uri(), KEY, KamailioProcess.ONE_WORKER);
    }

    @AfterAll
    static void stopAdapter() {
        if (adapter != null) {
            adapter.close();
        }
    }

    @AfterEach
    void recover() {
        adapter.become(Mode.WORKING);
    }

    @ParameterizedTest
    @EnumSource
    void aByeThatGot503IsRepeated(Served served) throws IOException {
        establish(served);
        adapter.become(Mode.UNAVAILABLE);
        call.respond(call.send(ue, "BYE"), 200);
        assertPassing(farAudio, UPLINK, DOWNLINK);

        adapter.become(Mode.WORKING);

        handset.awaitRevocation();
    }

    @ParameterizedTest
    @EnumSource
    void a200ThatGot503IsRepeated(Served served) throws IOException {
        ring(served);
        adapter.become(Mode.UNAVAILABLE);
        call.respond(invite, 200, BOB.sdp("sendrecv"));
        assertPassing(farAudio);

        adapter.become(Mode.WORKING);

        handset.awaitPassing(farAudio, UPLINK, DOWNLINK);
    }

    @Test
    void aFailureThatGot503IsRepeated() throws IOException {
        ring(Served.CALLER);
        adapter.become(Mode.UNAVAILABLE);
        call.respond(invite, 486);

        adapter.become(Mode.WORKING);

        handset.awaitRevocation();
    }

    @Test
    void waitingWritesKeepTheirOrderAndARepeated200IsQueuedOnce() throws IOException {
        ring(Served.CALLER);
        adapter.become(Mode.UNAVAILABLE);
        for (int i = 0; i < 3; i++) {
            call.respond(invite, 200, VOICEMAIL.sdp("sendrecv"));
        }
        call.send(far, "BYE");
        adapter.takeRoutes();

        adapter.become(Mode.WORKING);

        handset.awaitRevocation();
        assertThat(adapter.takeRoutes()).containsExactly("answer", "bye");
    }

    @Test
    void aNewOfferGoesBehindTheWritesThatWait() throws IOException {
        ring(Served.CALLER);
        adapter.become(Mode.UNAVAILABLE);
        call.respond(invite, 200, VOICEMAIL.sdp("sendrecv"));
        adapter.takeRoutes();

        adapter.become(Mode.WORKING);
        call.send(ue, "UPDATE", ALICE.sdp("sendonly"));

        // The timer may send a waiting write a second time, which changes nothing.
        assertThat(adapter.takeRoutes().stream().distinct()).containsExactly("answer", "offer");
        assertPassing(VOICEMAIL, UPLINK, DOWNLINK);
    }

    @Test
    void anOfferThatWasStoredButRefusedDoesNotBlockTheOtherSide() throws IOException {
        establish(Served.CALLER);
        adapter.become(Mode.STORES_AND_FAILS);
        ue.send(call.request(ue, "UPDATE", ALICE.sdp("inactive")));
        ue.receive("SIP/2.0 503");
        ue.settle();

        adapter.become(Mode.WORKING);

        call.respond(call.send(far, "UPDATE", BOB.sdp("sendonly")), 200, ALICE.sdp("recvonly"));
        assertPassing(BOB, DOWNLINK);
    }

    @Test
    void anInviteThatWasStoredButRefusedLeavesNoLiveSession() throws IOException {
        adapter.become(Mode.STORES_AND_FAILS);
        call = new UdpCall(kamailio, Served.CALLER, ALICE.sdp("sendrecv"));
        call.caller.send(call.firstInvite);
        call.caller.receive("SIP/2.0 503");

        adapter.become(Mode.WORKING);

        awaiting().until(() -> state(call.callId).equals("released"));
    }

    @Test
    void anEmergencyCallGoesOnAndGetsItsSessionWhenSluiceReturns() throws IOException {
        adapter.become(Mode.UNAVAILABLE);
        call = new UdpCall(kamailio, Served.CALLER, ALICE.sdp("sendrecv"));
        String emergency = call.deliver(call.caller, call.firstInvite.replaceFirst("sip:bob@", "sip:112@"));
        call.respond(emergency, 200, BOB.sdp("sendrecv"));

        adapter.become(Mode.WORKING);

        eventually(() -> assertThat(state(call.callId)).isEqualTo("confirmed"));
    }

    @Test
    void newCallsAreRefusedOnceTheyHaveKeptTheirWorkersWaitingAndOtherRequestsPass(@TempDir Path own)
            throws IOException {
        try (UnreliableAdapter silent = new UnreliableAdapter(sluice.rest());
                KamailioProcess proxy = new KamailioProcess(own, silent.uri(), KEY);
                UdpCall through = new UdpCall(proxy, Served.CALLER, ALICE.sdp("sendrecv"))) {
            silent.become(Mode.SILENT);
            for (int i = 0; i < 16; i++) {
                through.caller.send(through.firstInvite.replace("z9hG4bK", "z9hG4bK" + i));
            }
            awaiting().until(() -> silent.connections() == 16);
            Instant full = Instant.now();
            awaiting().until(() -> Instant.now().isAfter(full.plusMillis(200)));

            through.caller.send(through.firstInvite);

            through.caller.receive("SIP/2.0 503");
            assertThat(through.deliver(through.caller, through.firstInvite.replace("INVITE", "REGISTER")))
                    .contains("\nPath: ");
            assertThat(silent.connections()).isEqualTo(16);
        }
    }

    @Test
    void moreReleasesThanOneKamailioLoopAllowsAreAllRepeated() throws IOException {
        List<String> callIds = new ArrayList<>();
        List<String> failures = new ArrayList<>();
        for (int i = 0; i < 120; i++) {
            try (UdpCall each = new UdpCall(kamailio, Served.CALLER, ALICE.sdp("sendrecv"))) {
                callIds.add(each.callId);
                failures.add(each.response(each.invite(), 486));
            }
        }
        adapter.become(Mode.UNAVAILABLE);
        try (UdpUserAgent core = new UdpUserAgent("core", "127.0.0.1", kamailio.corePort, kamailio)) {
            for (String failure : failures) {
                core.send(failure);
                core.settle();
            }
        }

        adapter.become(Mode.WORKING);

        callIds.forEach(callId -> awaiting().until(() -> state(callId).equals("released")));
    }

    @Test
    void aWorkerKeepsItsConnection() throws IOException {
        establish(Served.CALLER);
        int before = adapter.connections();
        call.respond(call.send(ue, "UPDATE", ALICE.sdp("sendonly")), 200, BOB.sdp("recvonly"));
        assertThat(adapter.connections()).isEqualTo(before);
    }

    @Test
    void aDeadAFullAndASilentAdapterArePassedOverAndNotAskedAgain(@TempDir Path own) throws IOException {
        URI dead = URI.create("http://127.0.0.1:" + Ports.free());
        try (UnreliableAdapter full = new UnreliableAdapter(sluice.rest());
                UnreliableAdapter silent = new UnreliableAdapter(sluice.rest());
                KamailioProcess proxy = new KamailioProcess(
                        own, List.of(dead, full.uri(), silent.uri(), sluice.rest()), KEY, "SLUICE_TIMEOUT=3");
                UdpCall through = new UdpCall(proxy, Served.CALLER, ALICE.sdp("sendrecv"))) {
            full.become(Mode.UNAVAILABLE);
            silent.become(Mode.SILENT);

            alice.activate(through.respond(through.invite(), 200, BOB.sdp("sendrecv")));

            alice.awaitPassing(BOB, UPLINK, DOWNLINK);
            assertThat(silent.connections()).isOne();
        }
    }

    @Test
    void aVeryLongKeyStillWorks(@TempDir Path own) throws IOException {
        try (KamailioProcess proxy = new KamailioProcess(own, sluice.rest(), LONG_KEY);
                UdpCall through = new UdpCall(proxy, Served.CALLEE, ALICE.sdp("sendrecv"))) {
            assertThat(header(through.invite(), TOKEN))
                    .isEqualTo(get(path(through.callId)).path("token").asString());
        }
    }
}
