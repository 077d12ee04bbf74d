package io.sluice.system.gateway;

import static io.sluice.testing.Polling.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.gateway.lab.LabNetwork;
import io.sluice.system.harness.KamailioFiles;
import io.sluice.testing.Checkout;
import io.sluice.testing.SelfSignedCertificate;
import io.sluice.testing.SluiceProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real phones register through the shipped Kamailio, on the router, at a PBX beyond it. All that is not a call is dropped. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class EdgeProxyIT {
    private GatewayLab lab;

    @BeforeAll
    void start(@TempDir Path data) {
        Stream.of("kamailio", "baresip", "linphonec").forEach(Checkout::program);
        lab = GatewayLab.withNetwork(data);
    }

    @AfterAll
    void stop() {
        if (lab != null) {
            lab.close();
        }
    }

    @ParameterizedTest
    @CsvSource({"udp, 5060, false", "tcp, 5060, false", "tls, 5061, false", "udp, 5060, true"})
    void phonesCallOutInAndEachOtherHoldTransferAndAreHungUp(
            String transport, int port, boolean ipv6, @TempDir Path directory) throws Throwable {
        try (LabPrograms programs = new LabPrograms(lab, directory)) {
            String core = ipv6 ? LabNetwork.CORE6 : LabNetwork.CORE;
            String to = ":" + port + ";transport=" + transport;
            SluiceProcess pbx = programs.registrar(lab.network.core, core, 5070);
            SluiceProcess proxy = startProxy(programs, core);
            PbxPhone outside = PbxPhone.baresip(
                    programs, lab.network.core, "outside", core, "sip:" + (ipv6 ? "[" + core + "]" : core) + ":5070");
            PbxPhone bare = PbxPhone.baresip(
                    programs,
                    lab.network.ue,
                    "bare",
                    ipv6 ? LabNetwork.UE6 : LabNetwork.UE,
                    (ipv6 ? "sip:[2001:db8:45::1]" : "sip:10.45.0.1") + to);
            PbxPhone lin = PbxPhone.linphone(
                    programs, lab.neighbor, "lin", (ipv6 ? "sip:[2001:db8:45:1::1]" : "sip:10.45.1.1") + to);
            assertThat(pbx.output()).contains("registered bare by <sip:", "registered lin by <sip:");

            talk(bare, "outside", outside, 1);
            endCall(outside::hangUp, bare, outside);
            talk(lin, "outside", outside, 1);
            endCall(lin::hangUp, lin, outside);
            talk(outside, "bare", bare, 1);
            endCall(bare::hangUp, outside, bare);
            talk(outside, "lin", lin, 1);
            endCall(outside::hangUp, outside, lin);
            talk(bare, "lin", lin, 2);

            lin.hold();
            String held = liveSession("-terminating");
            lab.awaitGate(held, "downlink", "closed");
            lin.resume();
            lab.awaitGate(held, "downlink", "open");
            lin.awaitTone();

            lin.transferTo("outside");
            outside.awaitTone();
            awaitCalls(1);
            bare.awaitTone();
            endCall(outside::hangUp, bare, outside);

            talk(lin, "bare", bare, 2);
            String revoked = liveSession("-terminating");
            endCall(
                    () -> lab.adapter(client -> client.post(revoked, "revoke", Map.of()))
                            .ok(),
                    lin,
                    bare);
            assertThat(proxy.output()).doesNotContain("ERROR", "refusing");
        }
    }

    private SluiceProcess startProxy(LabPrograms programs, String core) throws IOException {
        SelfSignedCertificate certificate = SelfSignedCertificate.of("pbx.example");
        Path pem = programs.directory().resolve("proxy.pem");
        Files.writeString(
                pem, Files.readString(certificate.writeKey(pem)) + Files.readString(certificate.writeCertificate(pem)));
        return programs.kamailio(
                lab.network.router,
                KamailioFiles.copyTo(programs.directory()),
                5060,
                "LISTEN=10.45.0.1:5060 10.45.1.1:5060 198.51.100.1:5060 [2001:db8:45::1]:5060 [2001:db8:45:1::1]:5060 [2001:db8:100::1]:5060",
                "UE_NETWORK=\"10.45.0.0/24,10.45.1.0/24,2001:db8:45::/48\"",
                "CORE_ADDRESS=\"" + core + "\"",
                "TLS_CERTIFICATE=\"" + pem + "\"",
                "SLUICE_URL=\"http://127.0.0.1:" + lab.adapterPort + "\"");
    }

    private void talk(PbxPhone caller, String user, PbxPhone callee, int sessions) throws IOException {
        caller.dial(user);
        caller.awaitTone();
        callee.awaitTone();
        awaitCalls(sessions);
    }

    private void endCall(ThrowingRunnable how, PbxPhone one, PbxPhone other) throws Throwable {
        List<Integer> expected = List.of(one.endedCalls() + 1, other.endedCalls() + 1);
        how.run();
        eventually(() -> assertThat(List.of(one.endedCalls(), other.endedCalls()))
                .as(one.output() + other.output())
                .isEqualTo(expected));
        awaitCalls(0);
    }

    private void awaitCalls(int count) {
        eventually(() -> assertThat(liveSessions()).hasSize(count));
    }

    private String liveSession(String side) {
        return liveSessions().stream()
                .filter(id -> id.endsWith(side))
                .findFirst()
                .orElseThrow();
    }

    private List<String> liveSessions() {
        return lab.adapter(client -> client.get("/v1/sessions?limit=200"))
                .ok()
                .path("sessions")
                .valueStream()
                .filter(session -> !session.path("state").asString().equals("released"))
                .map(session -> session.path("id").asString())
                .toList();
    }
}
