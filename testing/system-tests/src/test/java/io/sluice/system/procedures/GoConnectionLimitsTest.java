package io.sluice.system.procedures;

import static io.sluice.testing.Polling.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.go.ErrorCode;
import io.sluice.go.GoMessage;
import io.sluice.system.harness.RawGgsn;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** A PDF with allow-lists, an open timeout and room for two connections. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class GoConnectionLimitsTest extends GoSecurityFixture {
    private final SluiceUnderTest sluice = new SluiceUnderTest(
            List.of(),
            "--sluice.go.allowed-peps=ggsn1,ggsn2",
            "--sluice.go.allowed-addresses=127.0.0.0/8",
            "--sluice.go.open-timeout=3s",
            "--sluice.limits.connections=2");

    @AfterEach
    void awaitNoConnections() {
        eventually(() -> {
            try (RawGgsn first = new RawGgsn(sluice.services.go());
                    RawGgsn second = new RawGgsn(sluice.services.go())) {
                for (RawGgsn each : List.of(first, second)) {
                    each.send(open("stranger"));
                    each.expectClose(ErrorCode.AUTHENTICATION_FAILURE);
                }
            }
        });
    }

    @AfterAll
    void stop() {
        sluice.close();
    }

    @Test
    void aPepIdThatIsNotListedIsRefused() {
        refusal(sluice, open("ggsn3"), ErrorCode.AUTHENTICATION_FAILURE);
    }

    @Test
    void aConnectionThatNeverOpensIsClosed() {
        try (RawGgsn silent = new RawGgsn(sluice.services.go())) {
            silent.expectClose(ErrorCode.COMMUNICATION_FAILURE);
        }
    }

    @Test
    void aConnectionBeyondTheCapIsRefusedAndTheOthersGoOn() {
        try (RawGgsn first = new RawGgsn(sluice.services.go()).open("ggsn1");
                RawGgsn second = new RawGgsn(sluice.services.go()).open("ggsn2");
                RawGgsn third = new RawGgsn(sluice.services.go())) {
            third.expectClose(ErrorCode.UNABLE_TO_PROCESS);
            first.expectNothing();
            second.expectNothing();
        }
    }

    @Test
    void tlsThatIsNotSetUpIsDeclinedAsRfc4261Says() {
        assertThat(refusal(sluice, new GoMessage.Open(0, "ggsn1", null, true), ErrorCode.UNKNOWN_COPS_OBJECT)
                        .subCode())
                .isEqualTo(0x1002);
    }

    @Test
    void integrityThatIsNotSetUpIsDeclinedAsRfc4261Says() {
        assertThat(refusal(sluice, new GoMessage.Open(0, "ggsn1", null, false), ErrorCode.AUTHENTICATION_REQUIRED)
                        .subCode())
                .isEqualTo(0x1000);
    }
}
