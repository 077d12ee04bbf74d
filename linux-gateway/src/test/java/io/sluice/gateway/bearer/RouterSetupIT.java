package io.sluice.gateway.bearer;

import static io.sluice.gateway.bearer.Policies.TCP;
import static io.sluice.gateway.bearer.Policies.UE_PORT;
import static io.sluice.gateway.bearer.Policies.address;
import static io.sluice.gateway.bearer.Policies.both;
import static io.sluice.gateway.bearer.Policies.call;
import static io.sluice.gateway.bearer.Policies.filter;
import static io.sluice.gateway.lab.LabNetwork.CORE;
import static io.sluice.gateway.lab.LabNetwork.CORE6;
import static io.sluice.gateway.lab.LabNetwork.UE;
import static io.sluice.gateway.lab.LabNetwork.UE6;
import static io.sluice.testing.Polling.awaiting;
import static io.sluice.testing.Polling.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.netty.util.NetUtil;
import io.sluice.gateway.kernel.KernelException;
import io.sluice.gateway.ruleset.AllowedService;
import io.sluice.gateway.ruleset.BearerGates;
import io.sluice.gateway.ruleset.ElementBatch;
import io.sluice.gateway.ruleset.GateTable;
import io.sluice.gateway.ruleset.KernelTable;
import io.sluice.gateway.ruleset.RulesetCommands;
import io.sluice.gateway.ruleset.RulesetOptions;
import io.sluice.go.Authorization;
import io.sluice.go.Filter;
import io.sluice.go.Gate;
import io.sluice.go.PortRange;
import io.sluice.go.Prefix;
import io.sluice.go.QosClass;
import io.sluice.testing.Polling;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert;
import org.junit.jupiter.api.Test;

/** The gateway among a router's other things: its interfaces, its saved firewall, and other versions of nftables. */
class RouterSetupIT extends KernelFixture {

    private static final String[] EVERY_RULE = {
        "allow=udp:53,tcp:5060-5061@" + CORE + ",icmp,esp@2001:db8::/32",
        "guard=192.0.2.0/24",
        "without-pdf=pass",
        "link.interface=core0",
        "link.uplink=2000000",
        "link.downlink=2000000"
    };

    @Test
    void anAltnameGatesItsInterface() {
        network.router.ip("link property add dev ue0 altname an-altname-longer-than-a-name");
        start("interfaces=an-altname-longer-than-a-name");

        assertThat(List.of(uplinkPasses(), downlinkPasses())).containsOnly(false);
        assertThat(metrics.isTableInPlace()).isTrue();
    }

    @Test
    void theGatewayIsNotReadyWhileItsInterfaceIsABridgesPortOrMissing() {
        start();
        metrics.pdfConnected = true;

        network.router.ip("link add br0 type bridge", "link set ue0 master br0");
        eventually(() -> assertThat(metrics.whyNotReady()).contains("ue0 is a port of br0", "put br0 in"));
        network.router.ip("link set ue0 nomaster");
        eventually(() -> assertThat(metrics.whyNotReady()).isNull());
        network.router.ip("link del ue0");
        eventually(() -> assertThat(metrics.whyNotReady()).startsWith("there is no interface ue0"));
    }

    @Test
    void aSavedFirewallLoadsAgainAndStillGates() throws Exception {
        String saved = savedWithEveryKindOfElement();

        nft(network.router, "flush ruleset\n" + saved);

        assertThat(uplinkPasses()).isTrue();
        assertThat(arrivals(network.core, CORE6, network.ue, UE6, UE_PORT, 1, 172))
                .isZero();
    }

    /** {@code TEST_NFT_ROOTS} lists roots of other systems, with colons between them. {@code .ci/run} makes one of Debian 13. */
    @Test
    void theTableLoadsAndSurvivesSavingWithTheNftablesOfOtherSystems() {
        String roots = System.getenv("TEST_NFT_ROOTS");
        assumeTrue(roots != null, "needs TEST_NFT_ROOTS");
        GateTable gates = new GateTable(options(EVERY_RULE));
        everyKindOfBearer()
                .forEach((ue, authorization) ->
                        gates.put(new BearerGates(address(ue)), 1, authorization, new ElementBatch()));

        for (String root : roots.split(":", -1)) {
            Consumer<String> load = commands -> {
                try {
                    Files.writeString(Path.of(root, "rules.nft"), commands);
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
                network.router.run("", "chroot", root, "/usr/sbin/nft", "-f", "/rules.nft");
            };
            load.accept("flush ruleset");
            RulesetCommands.of(options(EVERY_RULE), gates).forEach(load);
            load.accept("flush ruleset\n" + network.router.run("", "chroot", root, "/usr/sbin/nft", "list", "ruleset"));

            assertThat(uplinkPasses()).as(root).isTrue();
            assertThat(arrivals(network.core, CORE6, network.ue, UE6, UE_PORT, 1, 172))
                    .as(root)
                    .isZero();
        }
    }

    @Test
    void aFailedInstallationLeavesNothingOfItself() {
        RulesetOptions good = options();
        RulesetOptions bad = new RulesetOptions(
                good.interfaces(),
                false,
                0,
                good.unmatched(),
                List.of(new AllowedService("no-protocol", null, null)),
                good.holdTime(),
                null,
                null);
        try (KernelTable table = network.router.call(KernelTable::new)) {
            ThrowableAssert.ThrowingCallable installBad = () -> table.install(bad, new GateTable(bad), false);
            assertThatThrownBy(installBad).isInstanceOf(KernelException.class);
            assertThat(nft(network.router, "list ruleset")).isEmpty();

            table.install(good, new GateTable(good), false);
            List<String> before = setsAndChains();
            IntStream.range(0, 10).forEach(i -> assertThatThrownBy(installBad).isInstanceOf(KernelException.class));
            assertThat(setsAndChains()).isEqualTo(before);
        }
    }

    /** {@code -Dsluice.flush.bearers=200000} shows that the time does not grow. */
    @Test
    void afterAFlushTheRulesAreBackBeforeTheBearers() {
        start();
        int count = Integer.getInteger("sluice.flush.bearers", 20_000);
        IntStream.range(0, count)
                .mapToObj(i -> NetUtil.intToIpAddress((10 << 24 | 64 << 16) + i))
                .map(ue -> decide(new EnforcedBearer(ue, address(ue), userPlane), call(ue, CORE, true)))
                .toList()
                .forEach(CompletableFuture::join);

        nft(network.router, "flush ruleset");
        long flushed = System.nanoTime();
        awaiting().until(() -> !uplinkPasses());

        assertThat(metrics.reinstalls.count()).as("reinstalls finished").isZero();
        System.out.printf("With %d bearers the router was open for %.2f s%n", count, Polling.secondsSince(flushed));
        awaiting().until(() -> metrics.reinstalls.count() == 1);
    }

    private List<String> setsAndChains() {
        return nft(network.router, "list ruleset")
                .lines()
                .filter(line -> line.matches("\t(set|map|chain) .*"))
                .toList();
    }

    private String savedWithEveryKindOfElement() throws Exception {
        start(EVERY_RULE);
        everyKindOfBearer().forEach(this::bearer);
        String saved = nft(network.router, "list ruleset");
        stop();
        return saved;
    }

    private static Map<String, Authorization> everyKindOfBearer() {
        Function<String, Authorization> anyPort = ue -> {
            String core = ue.contains(":") ? CORE6 : CORE;
            Filter anySource = new Filter(
                    TCP,
                    Prefix.any(address(ue)),
                    PortRange.ANY,
                    new Prefix(address(ue), ue.contains(":") ? 128 : 32),
                    PortRange.ANY);
            return both(QosClass.F, 0, new Gate(filter(TCP, ue, core, PortRange.ANY), true), new Gate(anySource, true));
        };
        return Map.of(
                UE,
                call(UE, CORE, true),
                UE6,
                call(UE6, CORE6, false),
                "10.45.0.3",
                anyPort.apply("10.45.0.3"),
                "2001:db8:46::3",
                anyPort.apply("2001:db8:46::3"));
    }
}
