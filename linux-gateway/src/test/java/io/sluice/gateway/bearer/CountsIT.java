package io.sluice.gateway.bearer;

import static io.sluice.gateway.bearer.Policies.AMPLE_RATE;
import static io.sluice.gateway.bearer.Policies.FAR_PORT;
import static io.sluice.gateway.bearer.Policies.UDP;
import static io.sluice.gateway.bearer.Policies.UE_PORT;
import static io.sluice.gateway.bearer.Policies.both;
import static io.sluice.gateway.bearer.Policies.call;
import static io.sluice.gateway.bearer.Policies.filter;
import static io.sluice.gateway.lab.LabNetwork.CORE;
import static io.sluice.gateway.lab.LabNetwork.UE;
import static io.sluice.testing.Polling.awaiting;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.gateway.ruleset.BearerCounts;
import io.sluice.go.Authorization;
import io.sluice.go.Gate;
import io.sluice.go.PortRange;
import io.sluice.go.QosClass;
import org.junit.jupiter.api.Test;

/** A bearer's counts in each direction. Each packet has 200 bytes with its headers. */
class CountsIT extends KernelFixture {

    @Test
    void theyOutlastAChangeOfRateAndFiltersAFlushARestartAndTheBearersEnd() throws Exception {
        start();
        EnforcedBearer bearer = bearer(UE, call(UE, CORE, false));
        send(1, 2);
        decide(bearer, call(UE, CORE, true)).join();
        send(10, 20);
        Authorization moved = both(
                QosClass.A,
                AMPLE_RATE / 2,
                new Gate(filter(UDP, UE, CORE, new PortRange(FAR_PORT, FAR_PORT + 1)), true),
                new Gate(filter(UDP, CORE, UE, PortRange.of(UE_PORT)), true));
        decide(bearer, moved).join();
        send(10, 20);
        assertCounts(20, 40);

        nft(network.router, "flush ruleset");
        awaiting().until(() -> metrics.reinstalls.count() == 1);
        send(10, 20);
        stop();
        send(10, 20);
        start();
        send(10, 20);
        assertCounts(50, 100);

        userPlane.bearers.of("call").get(0).release().toCompletableFuture().join();
        stop();
        start();
        assertCounts(50, 100);
        assertThat(metrics.bearers).isZero();
    }

    private void send(int up, int down) {
        arrivals(network.ue, UE, network.core, CORE, FAR_PORT, up, 172);
        arrivals(network.core, CORE, network.ue, UE, UE_PORT, down, 172);
    }

    private void assertCounts(int up, int down) {
        assertThat(userPlane.traffic("call"))
                .containsExactly(new BearerTraffic(
                        "",
                        new BearerCounts.Traffic(up, 200L * up, 1, 0),
                        new BearerCounts.Traffic(down, 200L * down, 2, 0)));
    }
}
