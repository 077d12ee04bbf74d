package io.sluice.system.kamailio;

import static io.sluice.go.Direction.DOWNLINK;
import static io.sluice.go.Direction.UPLINK;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sluice.system.harness.KamailioFiles;
import io.sluice.system.harness.Release;
import io.sluice.system.kamailio.SipCallScript.Served;
import io.sluice.testing.Ports;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The example's settings, and the files of the last release. */
class KamailioSettingsIT extends UdpCallFixture {
    @BeforeAll
    static void startKamailio() throws IOException {
        kamailio = new KamailioProcess(directory, sluice.rest(), KEY, "UE_NETWORK=\"2001:db8::/32, 127.0.0.2/32\"");
    }

    @Test
    void onlyTheListedNetworksAreServed() throws IOException {
        establish(Served.CALLER);

        try (UdpUserAgent stranger = new UdpUserAgent("mallory", "127.0.0.3", Ports.free(), kamailio)) {
            stranger.send(call.firstInvite.replace(call.caller.hostAndPort(), stranger.hostAndPort()));
            assertThat(stranger.receive("SIP/2.0 4")).startsWith("SIP/2.0 403");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            UE_NETWORK="10.0.0.0"              | UE_NETWORK must be
            UE_NETWORK="10.0.0.0/8,lan/24"     | UE_NETWORK must be
            UE_NETWORK="10.0.0.0/33"           | UE_NETWORK must be
            CORE_ADDRESS="pbx.example"         | CORE_ADDRESS must be
            CORE_ADDRESS="2001:db8:f::9"       | LISTEN has no IPv6 address
            TLS_CERTIFICATE="/absent/site.pem" | /absent/site.pem
            """)
    void aSettingThatCannotWorkStopsTheStart(String define, String cause, @TempDir Path own) {
        assertThatThrownBy(() -> new KamailioProcess(own, sluice.rest(), KEY, define).close())
                .hasMessageContaining(cause);
    }

    @Test
    void anAdaptersUrlWithAPathStopsTheStart(@TempDir Path own) {
        assertThatThrownBy(() -> new KamailioProcess(own, sluice.rest().resolve("/v1"), KEY).close())
                .hasMessageContaining("SLUICE_URL must be");
    }

    /** All of its files against this adapter, and its proxy around this include. */
    @ParameterizedTest
    @ValueSource(strings = {"*.cfg", "kamailio.cfg"})
    void theLastReleasesFilesStillCarryACall(String files, @TempDir Path own) throws IOException {
        KamailioFiles.copy(Release.LAST.build().resolve("examples/kamailio"), own, files);
        try (KamailioProcess released = new KamailioProcess(own, sluice.rest(), KEY, KamailioProcess.ONE_WORKER);
                UdpCall through = new UdpCall(released, Served.CALLER, ALICE.sdp("sendrecv"))) {
            String sent = through.invite();
            alice.activate(through.respond(sent, 200, BOB.sdp("sendrecv")));
            through.ack(sent);
            alice.awaitPassing(BOB, UPLINK, DOWNLINK);

            through.respond(through.send(through.callee, "UPDATE", BOB.sdp("sendonly")), 200, ALICE.sdp("recvonly"));
            alice.awaitPassing(BOB, DOWNLINK);

            through.send(through.caller, "BYE");
            alice.awaitRevocation();
        }
    }
}
