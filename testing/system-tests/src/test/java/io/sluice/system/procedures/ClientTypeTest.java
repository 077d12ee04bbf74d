package io.sluice.system.procedures;

import static io.sluice.system.harness.HandWrittenMessages.GO;
import static io.sluice.system.harness.HandWrittenMessages.close;
import static io.sluice.system.harness.HandWrittenMessages.open;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.go.Decision;
import io.sluice.go.ErrorCode;
import io.sluice.go.GoMessage;
import io.sluice.system.harness.RawGgsn;
import org.junit.jupiter.api.Test;

/** RFC 2748 2.3 and 4.3: the client types on one connection open and close independently. */
class ClientTypeTest extends ProcedureFixture {
    private static final int RSVP = 1;
    private static final GoMessage UNSUPPORTED = new GoMessage.Close(RSVP, ErrorCode.UNSUPPORTED_CLIENT_TYPE, 0, null);

    @Test
    void anotherClientTypeIsRefusedAndGoOpensAfterIt() {
        RawGgsn router = connect();

        router.send(open(RSVP, pep + "-router"));
        assertThat(router.receive()).isEqualTo(UNSUPPORTED);
        router.send(open(GO, pep + "-router"));

        assertThat(router.expect(GoMessage.Accept.class).clientType()).isEqualTo(GO);
    }

    @Test
    void openingAnotherClientTypeLaterLeavesGoOpen() {
        RestCall call = voiceCall(2);

        ggsn.send(open(RSVP, pep));

        assertThat(ggsn.receive()).isEqualTo(UNSUPPORTED);
        assertStillServed(call);
    }

    @Test
    void closingAnotherClientTypeLeavesGoOpen() {
        RestCall call = voiceCall(2);

        ggsn.send(close(RSVP));

        assertStillServed(call);
    }

    private void assertStillServed(RestCall call) {
        ggsn.expectNothing();
        call.hold();
        assertThat(gates(ggsn.receive(2, Decision.ChangeGates.class))).containsExactly("downlink 49170 closed");
    }
}
