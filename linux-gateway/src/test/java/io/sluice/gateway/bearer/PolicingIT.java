package io.sluice.gateway.bearer;

import static io.sluice.gateway.bearer.Policies.AMPLE_RATE;
import static io.sluice.gateway.bearer.Policies.FAR_PORT;
import static io.sluice.gateway.bearer.Policies.UE_PORT;
import static io.sluice.gateway.bearer.Policies.call;
import static io.sluice.gateway.bearer.Policies.with;
import static io.sluice.gateway.lab.LabNetwork.CORE;
import static io.sluice.gateway.lab.LabNetwork.CORE6;
import static io.sluice.gateway.lab.LabNetwork.UE;
import static io.sluice.gateway.lab.LabNetwork.UE6;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.gateway.ruleset.PacketCounts;
import io.sluice.go.QosClass;
import io.sluice.testing.Polling;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Rates and DSCPs (TS 29.207 4.3.1.1.1). */
class PolicingIT extends KernelFixture {
    private static final int G711_BYTES = 172;

    /** With 50% of headroom, b=AS:64 allows 12,000 bytes a second, which is 60 packets of G.711. */
    private static final long AS_64 = 64_000;

    @Test
    void aFloodIsCutToItsRateAndLeavesTheOtherDirectionAlone() {
        start();
        EnforcedBearer bearer = bearer(UE, with(QosClass.A, AS_64, call(UE, CORE, true)));

        long start = System.nanoTime();
        int arrived = arrivals(network.ue, UE, network.core, CORE, FAR_PORT, 3000, G711_BYTES);

        // The bucket begins with one second's worth and 1500 bytes.
        assertThat(arrived).isBetween(67, 68 + (int) (60 * Polling.secondsSince(start)));
        assertThat(packets(bearer)).isEqualTo(new PacketCounts(arrived, 0, 3000 - arrived, 3000 - arrived));
        assertThat(arrivals(network.core, CORE, network.ue, UE, UE_PORT, 50, G711_BYTES))
                .isEqualTo(50);
    }

    /** G.729 under b=AS:8 is 50 packets of 60 bytes a second. The bucket begins with one second's worth and 1500 bytes. */
    @Test
    void theHeadroomCoversTheHeadersOfSmallPackets() {
        start();
        bearer(UE, with(QosClass.A, 8400, call(UE, CORE, true)));

        assertThat(arrivals(network.ue, UE, network.core, CORE, FAR_PORT, 50 + 1500 / 60, 32))
                .isEqualTo(75);
    }

    @Test
    void withHeadroomOffTheExcessIsOnlyCounted() {
        start("headroom=off");
        EnforcedBearer bearer = bearer(UE, with(QosClass.A, AS_64, call(UE, CORE, true)));

        assertThat(arrivals(network.ue, UE, network.core, CORE, FAR_PORT, 3000, G711_BYTES))
                .isEqualTo(3000);
        assertThat(packets(bearer).passed()).isEqualTo(3000);
        assertThat(packets(bearer).policed()).isZero();
        assertThat(packets(bearer).overRate()).isPositive();
    }

    /** nftables accepts a new rate for an element that it has, and keeps the old one. */
    @Test
    void aNewRateTakesEffectAndKeepsTheCounts() {
        start("headroom=0");
        EnforcedBearer bearer = bearer(UE, with(QosClass.A, 1000, call(UE, CORE, true)));
        int before = arrivals(network.ue, UE, network.core, CORE, FAR_PORT, 100, G711_BYTES);

        decide(bearer, call(UE, CORE, true)).join();

        assertThat(before).isBetween(1, 50);
        assertThat(arrivals(network.ue, UE, network.core, CORE, FAR_PORT, 100, G711_BYTES))
                .isEqualTo(100);
        assertThat(packets(bearer).passed()).isEqualTo(before + 100);
    }

    @ParameterizedTest
    @CsvSource({"0, false", "4294967295000000, true"})
    void theLowestAndHighestRatesWork(long rate, boolean passes) {
        start();
        bearer(UE, with(QosClass.A, rate, call(UE, CORE, true)));

        assertThat(uplinkPasses()).isEqualTo(passes);
    }

    /** The code points are those of RFC 3246 (EF) and RFC 2597 (AF41, AF31, AF21, AF11). */
    @ParameterizedTest
    @CsvSource({"A, 46", "B, 34", "C, 26", "D, 18", "E, 10", "F, 0"})
    void theReceiverSeesTheDscpOfTheClass(QosClass qosClass, int dscp) {
        start();
        bearer(UE, with(qosClass, AMPLE_RATE, call(UE, CORE, true)));
        bearer(UE6, with(qosClass, AMPLE_RATE, call(UE6, CORE6, true)));
        acceptOnly(network.core, dscp);
        acceptOnly(network.ue, dscp);

        assertThat(uplinkPasses()).isTrue();
        assertThat(downlinkPasses()).isTrue();
        assertThat(arrivals(network.ue, UE6, network.core, CORE6, FAR_PORT, 1, G711_BYTES))
                .isOne();
        assertThat(arrivals(network.core, CORE6, network.ue, UE6, UE_PORT, 1, G711_BYTES))
                .isOne();
    }

    @Test
    void unmatchedTrafficThatPassesIsBestEffort() {
        start("unmatched=pass");
        acceptOnly(network.core, 0);

        assertThat(uplinkPasses()).isTrue();
    }
}
