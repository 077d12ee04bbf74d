package io.sluice.system.procedures;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sluice.go.ErrorCode;
import io.sluice.go.GoMessage;
import io.sluice.service.launch.StartupException;
import io.sluice.standalone.serve.RunningServices;
import io.sluice.standalone.serve.StandaloneApplication;
import io.sluice.system.harness.RawGgsn;
import java.util.List;
import org.junit.jupiter.api.Test;

/** TS 29.207 6.5: checks of the Go listener that each need a PDF with settings of their own. */
class GoSecurityTest extends GoSecurityFixture {

    @Test
    void anAddressThatIsNotListedIsRefused() {
        try (SluiceUnderTest sluice = new SluiceUnderTest(List.of(), "--sluice.go.allowed-addresses=192.0.2.0/24");
                RawGgsn ggsn = new RawGgsn(sluice.services.go())) {
            ggsn.expectClose(ErrorCode.AUTHENTICATION_FAILURE);
        }
    }

    @Test
    void aGgsnThatIsSilentForAKeepAliveTimeIsClosed() {
        try (RunningServices services =
                        RunningServices.start(StandaloneApplication.temporary(), List.of("--sluice.go.keep-alive=1s"));
                RawGgsn ggsn = new RawGgsn(services.go())) {
            ggsn.send(open("ggsn1"));

            assertThat(ggsn.expect(GoMessage.Accept.class).keepAliveSeconds()).isEqualTo(1);
            ggsn.expectClose(ErrorCode.COMMUNICATION_FAILURE);
        }
    }

    /** The address is not this machine's, and the refusal comes before any attempt to bind it. */
    @Test
    void listeningBeyondLoopbackWithoutCredentialsIsRefusedAtStartUp() {
        List<String> settings = List.of(
                "--sluice.bind-address=192.0.2.1",
                "--server.address=127.0.0.1",
                "--management.server.address=127.0.0.1");

        assertThatThrownBy(() -> RunningServices.start(StandaloneApplication.temporary(), settings))
                .isInstanceOf(StartupException.class)
                .hasMessageStartingWith("The Go interface would listen on 192.0.2.1 without credentials");
    }
}
