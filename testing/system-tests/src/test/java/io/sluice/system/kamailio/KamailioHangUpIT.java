package io.sluice.system.kamailio;

import static io.sluice.testing.Polling.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.standalone.client.PcscfClient;
import io.sluice.system.kamailio.SipCallScript.Served;
import io.sluice.testing.Polling;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Calls that Sluice ends, and the proxy hangs up. */
class KamailioHangUpIT extends UdpCallFixture {
    private static final String REASON = "\nReason: SIP;cause=503";

    @BeforeAll
    static void startKamailio() throws IOException {
        kamailio = new KamailioProcess(directory, sluice.rest(), KEY, KamailioProcess.ONE_WORKER);
    }

    @ParameterizedTest
    @EnumSource
    void bothEndsOfARevokedCallGetAByeAndNoSessionStaysLive(Served served) throws IOException {
        establish(served);

        long start = System.nanoTime();
        revoke();

        expectByes();
        System.out.printf("Both ends had a BYE %.1f s after the revocation%n", Polling.secondsSince(start));
        eventually(() -> assertThat(get("/v1/sessions?callId=" + call.callId).findValuesAsString("state"))
                .containsOnly("released"));
    }

    @ParameterizedTest
    @EnumSource
    void aRingingCallIsCanceled(Served served) throws IOException {
        ring(served);

        revoke();

        assertThat(call.callee.receive("CANCEL")).contains(REASON);
        call.respond(invite, 487);
    }

    @Test
    void aCallWhose200CrossesTheCancelGetsByes() throws IOException {
        ring(Served.CALLER);
        revoke();
        call.callee.receive("CANCEL");

        call.respond(invite, 200, BOB.sdp("sendrecv"));

        expectByes();
    }

    /** RFC 3261 12.2.1.2: the dialog is gone, and its requester need send no BYE. */
    @ParameterizedTest
    @CsvSource({"CALLEE, INVITE, 481", "CALLER, INVITE, 408", "CALLER, UPDATE, 481", "BOTH, UPDATE, 408"})
    void aRefreshThatFindsTheDialogGoneEndsTheCall(Served served, String method, int status) throws IOException {
        establish(served);

        call.respond(call.send(far, method, farAudio.sdp("sendrecv")), status);

        handset.awaitRevocation();
        expectByes();
    }

    private void revoke() throws IOException {
        new PcscfClient(sluice.rest(), KEY)
                .post(session().path("id").asString(), "revoke", Map.of())
                .ok();
    }

    private void expectByes() throws IOException {
        assertThat(call.caller.receive("BYE")).contains(REASON, "Call-ID: " + call.callId);
        assertThat(call.callee.receive("BYE")).contains(REASON, "Call-ID: " + call.callId);
    }
}
