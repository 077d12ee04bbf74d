package io.sluice.gateway.bearer;

import static io.sluice.gateway.bearer.Policies.AMPLE_RATE;
import static io.sluice.gateway.bearer.Policies.FAR_PORT;
import static io.sluice.gateway.bearer.Policies.TCP;
import static io.sluice.gateway.bearer.Policies.UDP;
import static io.sluice.gateway.bearer.Policies.UE_PORT;
import static io.sluice.gateway.bearer.Policies.both;
import static io.sluice.gateway.bearer.Policies.call;
import static io.sluice.gateway.bearer.Policies.filter;
import static io.sluice.gateway.lab.LabNetwork.CORE;
import static io.sluice.gateway.lab.LabNetwork.CORE6;
import static io.sluice.gateway.lab.LabNetwork.ROUTER;
import static io.sluice.gateway.lab.LabNetwork.UE;
import static io.sluice.gateway.lab.LabNetwork.UE6;
import static io.sluice.testing.Polling.awaiting;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sluice.gateway.lab.NetworkNamespace;
import io.sluice.gateway.ruleset.PacketCounts;
import io.sluice.go.Authorization;
import io.sluice.go.Filter;
import io.sluice.go.Gate;
import io.sluice.go.PortRange;
import io.sluice.go.QosClass;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SocketChannel;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Which packets the kernel forwards (TS 29.207 5.1.5, 5.1.6). */
class GatingIT extends KernelFixture {
    private static final String NEIGHBOR = "10.45.1.2";
    private static final String NEIGHBOR6 = "2001:db8:45:1::2";

    static Stream<Arguments> families() {
        return Stream.of(Arguments.of(UE, CORE), Arguments.of(UE6, CORE6));
    }

    @ParameterizedTest
    @MethodSource("families")
    void eachDirectionFollowsItsOwnGate(String ue, String core) {
        start();
        Filter up = filter(UDP, ue, core, PortRange.of(FAR_PORT));
        Filter down = filter(UDP, core, ue, PortRange.of(UE_PORT));
        Supplier<List<Integer>> upAndDown = () -> List.of(
                arrivals(network.ue, ue, network.core, core, FAR_PORT, 3, 172),
                arrivals(network.core, core, network.ue, ue, UE_PORT, 3, 172));
        assertThat(upAndDown.get()).as("with no bearer").containsExactly(0, 0);

        EnforcedBearer bearer = bearer(ue, call(ue, core, false));
        assertThat(upAndDown.get()).containsExactly(0, 0);
        decide(bearer, both(QosClass.A, AMPLE_RATE, new Gate(up, true), new Gate(down, false)))
                .join();
        assertThat(upAndDown.get()).containsExactly(3, 0);
        decide(bearer, both(QosClass.A, AMPLE_RATE, new Gate(up, false), new Gate(down, true)))
                .join();
        assertThat(upAndDown.get()).containsExactly(0, 3);
        assertThat(packets(bearer)).isEqualTo(new PacketCounts(6, 12, 0, 0));

        bearer.release().toCompletableFuture().join();
        assertThat(upAndDown.get()).as("after the release").containsExactly(0, 0);
    }

    @ParameterizedTest
    @MethodSource("families")
    void anOpenGatePassesNoOtherPort(String ue, String core) {
        start();
        bearer(ue, call(ue, core, true));

        assertThat(arrivals(network.ue, ue, network.core, core, FAR_PORT + 1, 1, 172))
                .isZero();
        assertThat(arrivals(network.core, core, network.ue, ue, UE_PORT + 1, 1, 172))
                .isZero();
    }

    @Test
    void aNeighborCannotUseAnUplinkFilterThatNamesNoSource() {
        NetworkNamespace neighbor = network.attach("ue1", NEIGHBOR, NEIGHBOR6);
        start("interfaces=ue0,ue1");
        bearer(UE, call(UE, CORE, true));

        assertThat(arrivals(neighbor, NEIGHBOR, network.core, CORE, FAR_PORT, 1, 172))
                .isZero();
    }

    @Test
    void anIpv6DownlinkFilterPassesOnlyItsSourceNetwork() {
        NetworkNamespace stranger = network.attach("core1", "203.0.113.9", "2001:db8:200::9");
        start();
        bearer(UE6, call(UE6, CORE6, true));

        assertThat(arrivals(stranger, "2001:db8:200::9", network.ue, UE6, UE_PORT, 1, 172))
                .isZero();
    }

    @ParameterizedTest
    @MethodSource("families")
    void aFragmentedDatagramFollowsItsGate(String ue, String core) {
        start();
        EnforcedBearer bearer = bearer(ue, call(ue, core, true));
        assertThat(arrivals(network.ue, ue, network.core, core, FAR_PORT, 2, 4000))
                .isEqualTo(2);
        assertThat(arrivals(network.core, core, network.ue, ue, UE_PORT, 2, 4000))
                .isEqualTo(2);

        decide(bearer, call(ue, core, false)).join();

        assertThat(arrivals(network.ue, ue, network.core, core, FAR_PORT, 2, 4000))
                .isZero();
        assertThat(arrivals(network.core, core, network.ue, ue, UE_PORT, 2, 4000))
                .isZero();
    }

    /** The UE connects from a port that nobody knows beforehand, so its downlink filter has none (RFC 4145). */
    @ParameterizedTest
    @MethodSource("families")
    void aTcpConnectionWaitsForItsGate(String ue, String core) throws IOException {
        start();
        Function<Boolean, Authorization> chat = open -> both(
                QosClass.C,
                AMPLE_RATE,
                new Gate(filter(TCP, ue, core, PortRange.of(FAR_PORT)), open),
                new Gate(filter(TCP, core, ue, PortRange.ANY), open));
        EnforcedBearer bearer = bearer(ue, chat.apply(false));
        try (ServerSocket server = network.core.call(() -> new ServerSocket(FAR_PORT));
                SocketChannel client = network.ue.call(SocketChannel::open)) {
            client.configureBlocking(false);
            client.connect(new InetSocketAddress(core, FAR_PORT));
            awaiting().until(() -> packets(bearer).gated() > 0);
            assertThat(client.finishConnect()).isFalse();

            decide(bearer, chat.apply(true)).join();

            awaiting().until(client::finishConnect);
            client.write(ByteBuffer.wrap(new byte[] {42}));
            try (Socket accepted = server.accept()) {
                assertThat(accepted.getInputStream().read()).isEqualTo(42);
            }
        }
        assertThat(arrivals(network.ue, ue, network.core, core, FAR_PORT, 1, 172))
                .as("UDP to that port")
                .isZero();
    }

    @ParameterizedTest
    @CsvSource({UE + "," + NEIGHBOR, UE6 + "," + NEIGHBOR6})
    void aPacketBetweenTwoUesNeedsTheGatesOfBoth(String caller, String callee) {
        NetworkNamespace neighbor = network.attach("ue1", NEIGHBOR, NEIGHBOR6);
        start("interfaces=ue0,ue1");
        Filter toCallee = filter(UDP, caller, callee, PortRange.of(FAR_PORT));
        Filter toCaller = filter(UDP, callee, caller, PortRange.of(UE_PORT));
        EnforcedBearer callers = bearer(caller, call(caller, callee, true));
        assertThat(arrivals(network.ue, caller, neighbor, callee, FAR_PORT, 1, 172))
                .isZero();

        bearer(callee, both(QosClass.A, AMPLE_RATE, new Gate(toCaller, true), new Gate(toCallee, true)));
        assertThat(arrivals(network.ue, caller, neighbor, callee, FAR_PORT, 1, 172))
                .isOne();

        decide(callers, call(caller, callee, false)).join();
        assertThat(arrivals(network.ue, caller, neighbor, callee, FAR_PORT, 1, 172))
                .isZero();
    }

    @Test
    void aNewCallFromThePortsOfAnEndedOneHasItsMedia() {
        start();
        EnforcedBearer ended = bearer(UE, call(UE, CORE, false));
        bearer(UE, call(UE, CORE, true));
        assertThat(downlinkPasses()).isTrue();

        ended.release().toCompletableFuture().join();

        assertThat(downlinkPasses()).isTrue();
    }

    @Test
    void anAllowedServiceNeedsNoBearer() throws IOException {
        start();
        try (ServerSocket server = network.core.call(() -> new ServerSocket(5060));
                Socket client = network.ue.call(() -> new Socket(CORE, 5060));
                Socket accepted = server.accept()) {
            accepted.getOutputStream().write(42);
            assertThat(client.getInputStream().read()).isEqualTo(42);
        }
    }

    @ParameterizedTest
    @MethodSource("families")
    void anIcmpErrorReachesTheUe(String ue, String core) throws IOException {
        start();
        bearer(ue, call(ue, core, true));
        try (DatagramChannel socket = network.ue.udp(ue, UE_PORT)) {
            socket.connect(new InetSocketAddress(core, FAR_PORT)).write(ByteBuffer.allocate(1));
            socket.socket().setSoTimeout(30_000);

            assertThatThrownBy(() -> socket.socket().receive(new DatagramPacket(new byte[1], 1)))
                    .isInstanceOf(java.net.PortUnreachableException.class);
        }
    }

    @Test
    void trafficToTheRouterAndBetweenOtherInterfacesIsNotTouched() {
        NetworkNamespace other = network.attach("core1", "203.0.113.9", "2001:db8:200::9");
        start();

        assertThat(arrivals(network.ue, UE, network.router, ROUTER, 22, 1, 172)).isOne();
        assertThat(arrivals(network.router, ROUTER, network.ue, UE, 22, 1, 172)).isOne();
        assertThat(arrivals(other, "203.0.113.9", network.core, CORE, 22, 1, 172))
                .isOne();
    }

    @Test
    void unmatchedTrafficMayPassWhileAClosedGateStillDrops() {
        start("unmatched=pass");
        assertThat(uplinkPasses()).isTrue();

        bearer(UE, call(UE, CORE, false));

        assertThat(uplinkPasses()).isFalse();
    }
}
