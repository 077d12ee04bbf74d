package io.sluice.system.procedures;

import static io.sluice.system.procedures.RestCall.NETWORK_VOICE;
import static io.sluice.system.procedures.RestCall.UE_VOICE;
import static io.sluice.testing.Polling.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sluice.ggsn.Ggsn;
import io.sluice.ggsn.GgsnBuilder;
import io.sluice.ggsn.PdpContext;
import io.sluice.go.ErrorCode;
import io.sluice.go.GoMessage;
import io.sluice.system.harness.RawGgsn;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletionException;

/** What the tests of Go security share: GGSNs that are expected to be served or refused. */
abstract class GoSecurityFixture {
    static final String PDF = "pdf.localhost";

    static GgsnBuilder emulator(SluiceUnderTest sluice, String pepId) {
        return Ggsn.builder()
                .pepId(pepId)
                .pdf(PDF, sluice.services.go())
                .openTimeout(Duration.ofMinutes(1))
                .decisionTimeout(Duration.ofMinutes(1));
    }

    static void assertMakesACall(SluiceUnderTest sluice, Ggsn ggsn) {
        RestCall call = new RestCall(sluice).exchange(UE_VOICE, NETWORK_VOICE);
        PdpContext context = ggsn.activate(List.of(call.binding())).join();
        call.post("revoke");
        eventually(() -> assertThat(context.isActive()).isFalse());
    }

    /** {@code cause} is a regular expression for a part of the failure that the GGSN reports. */
    static void assertRefused(GgsnBuilder builder, String cause) {
        try (Ggsn ggsn = builder.build()) {
            assertThatThrownBy(() -> ggsn.connect(PDF).join())
                    .isInstanceOf(CompletionException.class)
                    .hasMessageFindingMatch(cause);
        }
    }

    static GoMessage.Close refusal(SluiceUnderTest sluice, GoMessage.Open open, ErrorCode error) {
        try (RawGgsn ggsn = new RawGgsn(sluice.services.go())) {
            ggsn.send(open);
            return ggsn.expectClose(error);
        }
    }

    static GoMessage.Open open(String pepId) {
        return new GoMessage.Open(GoMessage.CLIENT_TYPE, pepId, null, false);
    }
}
