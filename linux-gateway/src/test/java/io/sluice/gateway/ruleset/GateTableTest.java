package io.sluice.gateway.ruleset;

import static io.sluice.gateway.bearer.Policies.TCP;
import static io.sluice.gateway.bearer.Policies.address;
import static io.sluice.gateway.bearer.Policies.both;
import static io.sluice.gateway.bearer.Policies.call;
import static io.sluice.gateway.bearer.Policies.filter;
import static io.sluice.gateway.bearer.Policies.with;
import static io.sluice.gateway.lab.LabNetwork.CORE;
import static io.sluice.gateway.lab.LabNetwork.CORE6;
import static io.sluice.gateway.lab.LabNetwork.UE;
import static io.sluice.gateway.lab.LabNetwork.UE6;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sluice.gateway.GatewaySettings;
import io.sluice.go.Authorization;
import io.sluice.go.Gate;
import io.sluice.go.PortRange;
import io.sluice.go.QosClass;
import org.junit.jupiter.api.Test;

/** The elements that bearers become, as {@link GateKey} derives them and {@link ElementBatch} writes them. It needs no kernel. */
class GateTableTest {

    private final GateTable table =
            new GateTable(GatewaySettings.of("interfaces=ue0").rulesetOptions());
    private final BearerGates first = new BearerGates(address(UE));
    private final BearerGates second = new BearerGates(address(UE));

    /** Slot 1 is 0x20 and the downlink 0x10, an open gate 8, and voice 0. 64 kbit/s and half again are 12,000 bytes a second. */
    @Test
    void aNewBearerAddsItsFiltersPolicersAndCounters() {
        assertThat(put(first, 1, with(QosClass.A, 64_000, call(UE, CORE, true))).lines())
                .containsExactly(
                        "add element inet sluice uplink4_1 { 10.45.0.2 . 198.51.100.9 . 17 . 6000 : 0:28 }",
                        "add element inet sluice downlink4_1 { 10.45.0.2 . 17 . 4000 : 0:38 }",
                        "add element inet sluice policers_1 { 0:20 counter limit rate over 12000 bytes/second burst 1500 bytes,"
                                + " 0:30 counter limit rate over 12000 bytes/second burst 1500 bytes }",
                        "add element inet sluice drops_1 { 0:20, 0:28, 0:30, 0:38 }");
    }

    @Test
    void aGateThatMovesReplacesOnlyItsFiltersAndTheSameDecisionAgainChangesNothing() {
        put(first, 1, call(UE, CORE, true));

        assertThat(put(first, 1, call(UE, CORE, false)).lines()).hasSize(4).allMatch(line -> line.contains("link4_1"));
        assertThat(put(first, 1, call(UE, CORE, false))).isEmpty();
    }

    @Test
    void aSharedFilterGoesToAnOpenGateAndThenToTheNewestBearer() {
        put(first, 1, call(UE, CORE, true));

        assertThat(put(second, 2, call(UE, CORE, false))).doesNotContain("link4");
        assertThat(put(second, 2, call(UE, CORE, true))).contains("4000 : 0:59");
        ElementBatch batch = new ElementBatch();
        table.remove(second, batch);
        assertThat(batch.commands(1)).contains("4000 : 0:39");
    }

    @Test
    void aBearerThatComesAndGoesWithinOneBatchLeavesNoCommand() {
        ElementBatch batch = new ElementBatch();
        table.put(first, 1, call(UE, CORE, true), batch);
        table.remove(first, batch);

        assertThat(batch.commands(1)).isEmpty();
    }

    @Test
    void anIpv6UeIsIts64AndAnyPortHasAMapOfItsOwn() {
        Authorization chat = both(
                QosClass.F,
                8000,
                new Gate(filter(TCP, UE6, CORE6, new PortRange(80, 81)), true),
                new Gate(filter(TCP, CORE6, UE6, PortRange.ANY), true));

        assertThat(GateKey.allOf(address(UE6), chat).keySet())
                .map(key -> key.set() + " " + key.text())
                .containsExactlyInAnyOrder(
                        "UPLINK6 2001:db8:45:: . 2001:db8:100::9 . 6 . 80",
                        "UPLINK6 2001:db8:45:: . 2001:db8:100::9 . 6 . 81",
                        "DOWNLINK6_ANY_PORT 2001:db8:100:: . 2001:db8:45::2 . 6");
    }

    @Test
    void aNeighborsFilterIsRefusedBeforeAnythingChanges() {
        ElementBatch batch = new ElementBatch();

        assertThatThrownBy(() -> table.put(first, 1, call("10.45.0.3", CORE, true), batch))
                .hasMessageContaining("not the UE");
        assertThat(batch.commands(1)).isEmpty();
    }

    private String put(BearerGates bearer, long number, Authorization authorization) {
        ElementBatch batch = new ElementBatch();
        table.put(bearer, number, authorization, batch);
        return batch.commands(1);
    }
}
