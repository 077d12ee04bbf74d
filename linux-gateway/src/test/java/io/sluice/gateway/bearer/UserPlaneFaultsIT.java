package io.sluice.gateway.bearer;

import static io.sluice.gateway.bearer.Policies.AMPLE_RATE;
import static io.sluice.gateway.bearer.Policies.FAR_PORT;
import static io.sluice.gateway.bearer.Policies.UDP;
import static io.sluice.gateway.bearer.Policies.UE_PORT;
import static io.sluice.gateway.bearer.Policies.address;
import static io.sluice.gateway.bearer.Policies.both;
import static io.sluice.gateway.bearer.Policies.call;
import static io.sluice.gateway.bearer.Policies.filter;
import static io.sluice.gateway.bearer.Policies.with;
import static io.sluice.gateway.lab.LabNetwork.CORE;
import static io.sluice.gateway.lab.LabNetwork.CORE6;
import static io.sluice.gateway.lab.LabNetwork.UE;
import static io.sluice.gateway.lab.LabNetwork.UE6;
import static io.sluice.testing.Polling.awaiting;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sluice.gateway.kernel.KernelException;
import io.sluice.gateway.kernel.Libnftables;
import io.sluice.gateway.ruleset.KernelTable;
import io.sluice.go.Filter;
import io.sluice.go.Gate;
import io.sluice.go.PortRange;
import io.sluice.go.Prefix;
import io.sluice.go.QosClass;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the user plane does about decisions that it cannot carry out, a changed ruleset, and its own end. */
class UserPlaneFaultsIT extends KernelFixture {
    static Stream<Arguments> unenforceableDownlinkFilters() {
        Prefix any = Prefix.any(address(UE));
        Prefix ue = new Prefix(address(UE), 32);
        PortRange port = PortRange.of(UE_PORT);
        return Stream.of(
                Arguments.of(filter(UDP, CORE, "10.45.0.3", port), "names 10.45.0.3, which is not the UE"),
                Arguments.of(
                        new Filter(UDP, any, PortRange.ANY, new Prefix(address(UE), 24), port), "not a single address"),
                Arguments.of(filter(UDP, CORE6, UE6, port), "address family"),
                Arguments.of(filter(Filter.ANY_PROTOCOL, CORE, UE, port), "neither UDP nor TCP"),
                Arguments.of(filter(UDP, CORE, UE, new PortRange(1000, 2000)), "more than 64 ports"),
                Arguments.of(new Filter(UDP, any, PortRange.of(9), ue, port), "source port"),
                Arguments.of(
                        new Filter(UDP, new Prefix(address(CORE), 32), PortRange.ANY, ue, port), "source is neither"));
    }

    @ParameterizedTest
    @MethodSource("unenforceableDownlinkFilters")
    void aFilterThatCannotBeEnforcedFailsItsDecisionAlone(Filter downlink, String cause) {
        start();
        EnforcedBearer bearer = bearer(UE, call(UE, CORE, true));
        EnforcedBearer other = new EnforcedBearer("other", address(UE6), userPlane);

        CompletableFuture<?> bad = decide(
                bearer,
                both(
                        QosClass.A,
                        AMPLE_RATE,
                        new Gate(filter(UDP, UE, CORE, PortRange.of(FAR_PORT)), false),
                        new Gate(downlink, true)));
        decide(other, call(UE6, CORE6, true)).join();

        assertThatThrownBy(bad::join).hasMessageContaining(cause);
        assertThat(uplinkPasses()).as("the earlier policy").isTrue();
        assertThat(arrivals(network.ue, UE6, network.core, CORE6, FAR_PORT, 1, 172))
                .isOne();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "flush ruleset",
                "flush table inet sluice",
                "flush map inet sluice uplink4_1",
                "insert rule inet sluice forward_1 accept",
                "add table inet sluice { flags dormant; }"
            })
    void aTableThatSomeoneChangesComesBack(String sabotage) {
        start();
        bearer(
                UE,
                both(
                        QosClass.A,
                        AMPLE_RATE,
                        new Gate(filter(UDP, UE, CORE, PortRange.of(FAR_PORT)), true),
                        new Gate(filter(UDP, CORE, UE, PortRange.of(UE_PORT)), false)));

        nft(network.router, sabotage);

        awaiting().atMost(Duration.ofSeconds(5)).until(() -> metrics.reinstalls.count() == 1);
        assertThat(uplinkPasses()).isTrue();
        assertThat(downlinkPasses()).isFalse();
    }

    @Test
    void aDecisionThatMeetsAFlushedRulesetIsCarriedOut() {
        start();
        EnforcedBearer bearer = bearer(UE, call(UE, CORE, true));
        nft(network.router, "flush ruleset");

        decide(bearer, call(UE, CORE, false)).join();

        assertThat(uplinkPasses()).isFalse();
    }

    /** A table with the owner flag is another process's alone, so the kernel refuses every change to it. */
    @Test
    void aChangeThatTheKernelRefusesFails() {
        start();
        EnforcedBearer bearer = bearer(UE, call(UE, CORE, false));
        try (Libnftables owner = network.router.call(Libnftables::new)) {
            owner.run("delete table inet sluice\nadd table inet sluice { flags owner; }");

            assertThatThrownBy(decide(bearer, call(UE, CORE, true))::join).hasCauseInstanceOf(KernelException.class);
            assertThat(metrics.isTableInPlace()).isFalse();
        }

        awaiting().until(metrics::isTableInPlace);
        assertThat(uplinkPasses()).as("the gate that failed to open").isFalse();
    }

    @Test
    void theKernelClosesEveryGateAfterTheHoldTime() throws Exception {
        start("unmatched=pass", "hold-time=3s");
        bearer(UE, call(UE, CORE, true));

        stop();

        assertThat(uplinkPasses()).isTrue();
        awaiting().until(() -> !uplinkPasses());
        assertThat(downlinkPasses()).isFalse();
    }

    @Test
    void restartsLoseNoPacketOfAnOpenGate() throws Exception {
        start();
        bearer(UE, with(QosClass.A, 10_000_000_000L, call(UE, CORE, true)));
        AtomicBoolean restarting = new AtomicBoolean(true);
        CompletableFuture<Integer> lost = CompletableFuture.supplyAsync(() -> {
            int missing = 0;
            while (restarting.get()) {
                missing += 2000 - arrivals(network.ue, UE, network.core, CORE, FAR_PORT, 2000, 172);
            }
            return missing;
        });

        try {
            for (int i = 0; i < 10; i++) {
                stop();
                start();
            }
        } finally {
            restarting.set(false);
        }

        assertThat(lost.join()).isZero();
        assertThat(metrics.reinstalls.count()).isZero();
    }

    @Test
    void thousandsOfDecisionsAtOnceAllReachTheKernel() {
        start();
        List<CompletableFuture<?>> decisions = new ArrayList<>();
        for (int i = 0; i < 3000; i++) {
            String ue = "10.46." + i / 200 + "." + i % 200;
            decisions.add(decide(new EnforcedBearer("call-" + i, address(ue), userPlane), call(ue, CORE, true)));
        }

        decisions.forEach(CompletableFuture::join);

        assertThat(Pattern.compile("10\\.46\\.")
                        .matcher(nft(network.router, "list map inet sluice downlink4_1"))
                        .results())
                .hasSize(3000);
    }

    @Test
    void noOtherTableIsTouchedAndItsOwnCanBeRemoved() throws Exception {
        nft(
                network.router,
                "add table inet other\nadd chain inet other forward_1\nadd rule inet other forward_1 tcp dport 23 drop");
        String before = nft(network.router, "list ruleset");
        start();
        bearer(UE, call(UE, CORE, false));
        stop();

        try (KernelTable table = network.router.call(KernelTable::new)) {
            assertThat(table.remove()).isTrue();
            assertThat(table.remove()).isFalse();
        }

        assertThat(nft(network.router, "list ruleset")).isEqualTo(before);
    }

    @Test
    void aSecondGatewayInOneNamespaceIsRefused() {
        start();

        assertThatThrownBy(() -> network.router.call(KernelTable::new))
                .hasMessageContaining("another gateway is running");
    }
}
