package io.sluice.gateway.bearer;

import static io.sluice.gateway.bearer.Policies.FAR_PORT;
import static io.sluice.gateway.bearer.Policies.UE_PORT;
import static io.sluice.gateway.bearer.Policies.address;
import static io.sluice.gateway.bearer.Policies.call;
import static io.sluice.gateway.bearer.Policies.with;
import static io.sluice.gateway.lab.LabNetwork.CORE;
import static io.sluice.gateway.lab.LabNetwork.CORE6;
import static io.sluice.gateway.lab.LabNetwork.ROUTER;
import static io.sluice.gateway.lab.LabNetwork.UE;
import static io.sluice.gateway.lab.LabNetwork.UE6;
import static io.sluice.testing.Polling.awaiting;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import io.sluice.gateway.kernel.Libc;
import io.sluice.gateway.lab.NetworkNamespace;
import io.sluice.gateway.ruleset.KernelTable;
import io.sluice.gateway.ruleset.PacketCounts;
import io.sluice.gateway.ruleset.PacketOutcome;
import io.sluice.go.QosClass;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The settings with which an operator tries the gateway and lives with it, and the router's own traffic. */
class OperatorChoicesIT extends KernelFixture {

    private static final short AF_INET = 2;
    private static final int SOCK_RAW = 3;
    private static final int ESP = 50;
    private static final int EF = 46;
    private static final int CS5 = 40;
    private static final int CS7 = 56;

    @Test
    void anObserverChangesAndDropsNothingAndCountsWhatItWouldHave() {
        start("mode=observe");
        acceptOnly(network.core, CS7);
        assertThat(uplinkPasses()).as("with no bearer").isTrue();

        EnforcedBearer bearer = bearer(UE, call(UE, CORE, false));
        assertThat(uplinkPasses()).as("at a closed gate").isTrue();
        decide(bearer, with(QosClass.A, 64_000, call(UE, CORE, true))).join();
        assertThat(arrivals(network.ue, UE, network.core, CORE, FAR_PORT, 3000, 172))
                .isEqualTo(3000);

        assertThat(packets(bearer).gated()).isOne();
        assertThat(packets(bearer).policed())
                .isPositive()
                .isEqualTo(3000 - packets(bearer).passed());
        assertThat(userPlane.read(KernelTable::totals)).containsEntry(PacketOutcome.UNMATCHED, 1L);
    }

    @Test
    void aGuardedNetworkIsReachedOnlyThroughAGate() {
        NetworkNamespace internet = network.attach("core1", "203.0.113.9", "2001:db8:200::9");
        start("unmatched=pass", "guard=198.51.100.0/24,2001:db8:100::/48");
        EnforcedBearer bearer = bearer(UE, call(UE, CORE, true));
        assertThat(List.of(uplinkPasses(), downlinkPasses())).containsOnly(true);

        bearer.release().toCompletableFuture().join();

        assertThat(List.of(uplinkPasses(), downlinkPasses())).containsOnly(false);
        assertThat(arrivals(network.ue, UE6, network.core, CORE6, FAR_PORT, 1, 172))
                .isZero();
        assertThat(arrivals(network.ue, UE, internet, "203.0.113.9", FAR_PORT, 1, 172))
                .isOne();
    }

    @Test
    void unmatchedTrafficMayPassWhileThereIsNoPdfButAClosedGateStaysClosed() {
        start("without-pdf=pass");
        assertThat(uplinkPasses()).isTrue();

        metrics.pdfConnected = true;
        awaiting().until(() -> !uplinkPasses());
        metrics.pdfConnected = false;
        awaiting().until(this::uplinkPasses);

        bearer(UE, call(UE, CORE, false));
        assertThat(uplinkPasses()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({
        "udp:5999-6001, true",
        "udp:6001-6009, false",
        "udp, true",
        "udp@198.51.100.0/24, true",
        "udp@203.0.113.0/24, false",
        "'tcp,icmp,esp', false"
    })
    void allowTakesRangesAndWholeProtocols(String allow, boolean passes) {
        start("allow=udp:53," + allow);

        assertThat(uplinkPasses()).isEqualTo(passes);
    }

    /** Java has no raw sockets. */
    interface RawSockets extends Library {
        int sendto(int socket, byte[] bytes, NativeLong length, int flags, byte[] address, int addressLength);
    }

    @ParameterizedTest
    @CsvSource({"esp@198.51.100.0/24, 1", "esp@203.0.113.0/24, 0", "icmp, 0"})
    void espPassesOnlyToItsNetwork(String allow, int arrivals) {
        start("allow=udp:53," + allow);

        nft(
                network.core,
                "add table ip t\nadd chain ip t in { type filter hook prerouting priority 0; }\nadd rule ip t in ip protocol 50 counter drop");

        int socket = network.ue.call(() -> Libc.INSTANCE.socket(AF_INET, SOCK_RAW, ESP));
        byte[] core = ByteBuffer.allocate(16)
                .order(ByteOrder.nativeOrder())
                .putShort(AF_INET)
                .putShort((short) 0)
                .put(address(CORE).getAddress())
                .array();
        Native.load("c", RawSockets.class).sendto(socket, new byte[64], new NativeLong(64), 0, core, core.length);
        Libc.INSTANCE.close(socket);

        assertThat(uplinkPasses()).isFalse();
        assertThat(nft(network.core, "list table ip t")).contains("counter packets " + arrivals + " ");
    }

    @ParameterizedTest
    @CsvSource({"5060, " + CS5, "123, 0"})
    void allowedTrafficGetsTheDscpThatTheGatewayChooses(int port, int dscp) {
        start("allow=udp,udp:5060");
        acceptOnly(network.core, dscp);

        assertThat(arrivals(network.ue, UE, network.core, CORE, port, 1, 172)).isOne();
        assertThat(arrivals(network.ue, UE6, network.core, CORE6, port, 1, 172)).isOne();
    }

    @Test
    void mediaToARelayOnTheRouterIsGatedPolicedAndCounted() {
        start();
        EnforcedBearer bearer = bearer(UE, call(UE, ROUTER, false));
        assertThat(arrivals(network.ue, UE, network.router, ROUTER, FAR_PORT, 1, 172))
                .isZero();
        assertThatThrownBy(() -> arrivals(network.router, ROUTER, network.ue, UE, UE_PORT, 1, 172))
                .as("the kernel tells a local sender")
                .hasMessageContaining("not permitted");

        decide(bearer, with(QosClass.A, 64_000, call(UE, ROUTER, true))).join();
        acceptOnly(network.ue, EF);
        assertThat(arrivals(network.router, ROUTER, network.ue, UE, UE_PORT, 1, 172))
                .isOne();
        int flooded = arrivals(network.ue, UE, network.router, ROUTER, FAR_PORT, 3000, 172);

        assertThat(flooded).isBetween(60, 2999);
        assertThat(packets(bearer)).isEqualTo(new PacketCounts(1 + flooded, 2, 3000 - flooded, 3000 - flooded));
    }

    @Test
    void anotherProgramsPacketMarkIsKept() {
        nft(network.router, """
                add table inet other
                add chain inet other in { type filter hook prerouting priority 0; }
                add rule inet other in meta mark set 0x77
                add chain inet other out { type filter hook postrouting priority 0; }
                add rule inet other out meta l4proto 17 meta mark != 0x77 drop""");
        start();
        bearer(UE, call(UE, CORE, true));

        assertThat(List.of(uplinkPasses(), downlinkPasses())).containsOnly(true);
    }
}
