package io.sluice.system.gateway;

import static io.sluice.testing.Polling.awaiting;
import static io.sluice.testing.Polling.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sluice.gateway.lab.FullLink;
import io.sluice.gateway.lab.LabNetwork;
import io.sluice.gateway.lab.RtpEndpoint;
import io.sluice.gateway.ruleset.LinkQueue;
import io.sluice.testing.Checkout;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows {@code docs/site.md} on a router that masquerades, with softphones on its one segment and a PBX across a thin link. */
class SiteIT {
    private static final String PROXY = "sip:10.45.0.1";

    private static final String PBX = "192.0.2.10";

    private FullLink link;
    private SiteShell router;
    private PbxPhone phone;
    private PbxPhone outside;

    @Test
    void thePageGivesASiteItsFiveNeeds(@TempDir Path directory, @TempDir Path changes) throws IOException {
        Stream.of("kamailio", "rtpengine", "baresip", "linphonec", "curl", "jq").forEach(Checkout::program);
        GatewayLab.newNetwork().close();
        link = new FullLink();
        try (FullLink network = link;
                LabPrograms programs = new LabPrograms(directory);
                SiteShell shell = new SiteShell(network.network.router, changes)) {
            router = shell;
            GatewayLab.nft(
                    link.network.router,
                    "table ip nat { chain out { type nat hook postrouting priority srcnat; oifname wan0 masquerade; }; }");
            link.farEnd.ip("address add " + PBX + "/24 dev eth0", "route add blackhole 10.45.0.0/24");
            link.network.router.ip("route add " + PBX + " via 203.0.113.2");
            programs.registrar(link.farEnd, PBX, 5060);
            outside = PbxPhone.baresip(programs, link.farEnd, "outside", PBX, "sip:" + PBX);

            router.follow("Install");
            router.follow("Watch");
            phone = PbxPhone.baresip(programs, link.network.ue, "4711", LabNetwork.UE, PROXY);
            nothingIsRefusedOrDroppedButBothAreCounted();

            router.follow("Enforce");
            phone.awaitTone();
            hangUp(outside);
            noMediaPassesOutsideACall();
            aCallTooManyIsRefused();
            aCallStaysCleanWhileDataFillsTheLink();
            aCallWithinTheSegmentCrossesTheGates(PbxPhone.linphone(programs, link.network.ue, "4712", PROXY));
            aOneWayCallHasItsReasonAmongTheRecords();

            router.follow("Undo it all");
            assertThat(router.run("nft list tables; tc qdisc; ls /etc /opt /var/lib; ps -e -o args"))
                    .doesNotContain("sluice", "htb");
            assertThat(packetsThatReachThePbx()).isPositive();
        }
    }

    /** It leaves a call in progress. */
    private void nothingIsRefusedOrDroppedButBothAreCounted() throws IOException {
        fillTheLink("invite");
        talk(phone, "outside", outside);
        assertThat(packetsThatReachThePbx()).isPositive();

        eventually(() -> assertThat(router.follow("Read what would have happened"))
                .containsPattern("\"network-full\":[1-9]")
                .containsPattern("outcome=\"unmatched\"} [1-9]"));
    }

    /** Until the restarted gateway has found its PDF again, it lets them pass. */
    private void noMediaPassesOutsideACall() {
        awaiting()
                .pollInterval(Duration.ofMillis(200))
                .atMost(Duration.ofSeconds(30))
                .until(() -> packetsThatReachThePbx() == 0);
    }

    private void aCallTooManyIsRefused() throws IOException {
        phone.dial("outside");
        eventually(() -> assertThat(phone.output()).contains("488 Not Acceptable Here"));
        fillTheLink("release");
    }

    private void aCallStaysCleanWhileDataFillsTheLink() throws IOException {
        talk(outside, "4711", phone);
        int heard = phone.framesOfTone() + outside.framesOfTone();

        FullLink.LinkResult data = link.run(0, Duration.ofSeconds(3));

        assertThat(List.of(data.uplink().dataRate(), data.downlink().dataRate()))
                .allMatch(rate -> rate > 0);
        assertThat(phone.framesOfTone() + outside.framesOfTone()).isGreaterThan(heard + 2 * 3 * 50);
        for (String device : List.of("wan0", "ue0")) {
            assertThat(router.run("tc -s class show dev " + device + " classid " + LinkQueue.VOICE.classId()))
                    .containsPattern(" \\d{3,} pkt \\(dropped 0,");
        }
        assertThat(router.run("tc -s class show dev wan0 classid " + LinkQueue.DATA.classId()))
                .containsPattern("overlimits [1-9]");
        hangUp(outside);
    }

    private void aCallWithinTheSegmentCrossesTheGates(PbxPhone neighbor) throws IOException {
        talk(phone, "4712", neighbor);
        hangUp(neighbor);

        eventually(() -> assertThat(router.follow("Find a bad call").lines())
                .filteredOn(record -> record.contains("4712") && record.contains("Media pass"))
                .hasSize(2));
    }

    private void aOneWayCallHasItsReasonAmongTheRecords() throws IOException {
        GatewayLab.nft(
                link.farEnd,
                "table ip fault { chain out { type filter hook output priority 0; udp sport != { 5060, 5062 } drop; }; }");
        phone.dial("outside");
        for (int halfSeconds = 0; halfSeconds < 6; halfSeconds++) {
            outside.awaitTone();
        }
        hangUp(outside);

        eventually(() -> assertThat(router.follow("Find a bad call"))
                .containsPattern(
                        "Nothing arrives from the far end.*\"uplink\":\\{\"packets\":[1-9].*\"downlink\":\\{\"packets\":0")
                .contains("The call was refused"));
    }

    /** Books, or releases, more calls of other phones than the link has room for. */
    private void fillTheLink(String route) throws IOException {
        router.run("for n in $(seq 100 119); do curl -fsS -o /dev/null -X POST \"http://127.0.0.1:8080/v1/sessions/$n/"
                + route + "?side=originating&ue=10.45.0.$n\"; done");
    }

    /** Of packets that the phone's host sends there outside any call. A TCP connection behind them shows that they are over. */
    private int packetsThatReachThePbx() {
        try (RtpEndpoint sender = new RtpEndpoint(link.network.ue, LabNetwork.UE, 7000);
                RtpEndpoint receiver = new RtpEndpoint(link.farEnd, PBX, 7000)) {
            IntStream.range(0, 5).forEach(i -> sender.send(receiver.address));
            assertThatThrownBy(() -> link.network.ue.call(() -> new Socket(PBX, 443)))
                    .hasMessageContaining("refused");
            return receiver.received();
        }
    }

    private static void talk(PbxPhone caller, String user, PbxPhone callee) throws IOException {
        caller.dial(user);
        caller.awaitTone();
        callee.awaitTone();
    }

    private void hangUp(PbxPhone other) throws IOException {
        int ended = other.endedCalls();
        phone.hangUp();
        eventually(() -> assertThat(other.endedCalls()).isGreaterThan(ended));
    }
}
