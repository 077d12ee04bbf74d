package io.sluice.go;

import static io.sluice.go.SampleMessages.FAR_END;
import static io.sluice.go.SampleMessages.UE;
import static io.sluice.go.SampleMessages.classA;
import static io.sluice.go.SampleMessages.installed;
import static io.sluice.go.SampleMessages.overTheWire;
import static io.sluice.go.SampleMessages.udpTo;
import static io.sluice.go.SampleMessages.unsolicited;
import static io.sluice.go.SampleMessages.uplink;
import static io.sluice.go.SampleMessages.voice;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import io.sluice.testing.CopsHex;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class InstalledTest {
    private static final List<Gate> CLOSED_GATE = List.of(new Gate(udpTo(FAR_END, 10000), false));

    private final Installed closed = installed(voice());

    @Test
    void aGateDecisionHoldsOnlyTheChangedGatesUnderTheirInstalledFilterRows() {
        Installed open = installed(voice(30000, 30001, 49170, 49171));

        Decision.ChangeGates hold = open.changeGates(voice(30000, 30001, 49171));

        assertThat(hold.changes())
                .containsExactly(new GateChange(Direction.DOWNLINK, new Gate(udpTo(UE, 49170), false), 103));
        assertThat(open.after(overTheWire(hold)).authorization()).isEqualTo(voice(30000, 30001, 49171));
    }

    @Test
    void reorderedFiltersKeepTheirRows() {
        Gate rtp = new Gate(udpTo(UE, 49170), false);
        Gate rtcp = new Gate(udpTo(UE, 49171), true);
        Authorization next = new Authorization(List.of(
                classA(Direction.DOWNLINK, 51600, rtcp, rtp),
                voice().directions().get(0)));

        assertThat(closed.changeGates(next).changes()).containsExactly(new GateChange(Direction.DOWNLINK, rtcp, 104));
    }

    @Test
    void closingAGateNeedsOnlyAGateDecision() {
        assertThat(installed(uplink(FAR_END, 1))
                        .differsOnlyInGates(only(Direction.UPLINK, QosClass.A, 64000, CLOSED_GATE)))
                .isTrue();
    }

    static Stream<Arguments> aChangeOfFilterRateClassOrDirectionNeedsAWholeAuthorization() {
        return Stream.of(
                argumentSet("another address", uplink(UE, 1)),
                argumentSet("one more filter", uplink(FAR_END, 2)),
                argumentSet("one more direction", voice()),
                argumentSet("another rate", only(Direction.UPLINK, QosClass.A, 64001, CLOSED_GATE)),
                argumentSet("another class", only(Direction.UPLINK, QosClass.B, 64000, CLOSED_GATE)),
                argumentSet("the other direction", only(Direction.DOWNLINK, QosClass.A, 64000, CLOSED_GATE)));
    }

    @ParameterizedTest
    @MethodSource
    void aChangeOfFilterRateClassOrDirectionNeedsAWholeAuthorization(Authorization next) {
        assertThat(installed(uplink(FAR_END, 1)).differsOnlyInGates(next)).isFalse();
    }

    static Stream<Arguments> noGateDecisionPrecedesAnAuthorization() {
        return Stream.of(
                argumentSet("nothing is installed", Installed.NOTHING),
                argumentSet("what is installed is unknown", Installed.UNKNOWN));
    }

    @ParameterizedTest
    @MethodSource
    void noGateDecisionPrecedesAnAuthorization(Installed installed) {
        assertThatThrownBy(() -> installed.changeGates(voice()))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("more than gates differ");
        assertThat(installed.after(closed.changeGates(voice(30000)))).isEqualTo(installed);
    }

    @Test
    void changesToGatesThatAreNotInstalledAreLeftOut() {
        Decision foreign = new Decision.ChangeGates(List.of(
                new GateChange(Direction.UPLINK, new Gate(udpTo(FAR_END, 9), true), 101),
                new GateChange(Direction.UPLINK, new Gate(udpTo(UE, 49170), true), 103),
                new GateChange(Direction.UPLINK, new Gate(udpTo(FAR_END, 30001), true), 7)));

        assertThat(closed.after(overTheWire(foreign)).authorization()).isEqualTo(voice(30001));
    }

    @Test
    void aRefusalLeavesTheAuthorizationInForce() {
        assertThat(closed.after(new Decision.Refuse(Refusal.INVALID_BUNDLING))).isEqualTo(closed);
    }

    @Test
    void aRevocationEndsTheAuthorization() {
        assertThat(closed.after(new Decision.Revoke())).isEqualTo(Installed.NOTHING);
    }

    @Test
    void unusedRowsAreRemovedBeforeTheInstallBothUnderMessageType2() {
        List<String> objects = CopsHex.objects(
                CopsHex.of(GoCodec.encode(unsolicited(closed.authorize(List.of(), uplink(FAR_END, 3))))), 8);

        assertThat(objects)
                .elements(1, 2, 4, 5)
                .containsExactly(CopsHex.CREATE, "0008060100020000", CopsHex.CREATE, "0008060100010000");
        assertThat(CopsHex.objects(objects.get(3), 4))
                .containsExactlyInAnyOrder(
                        CopsHex.object("0101", CopsHex.prid(CopsHex.DIR_DEC, 102)),
                        CopsHex.object("0101", CopsHex.prid(CopsHex.QOS, 102)),
                        CopsHex.object("0101", CopsHex.prid(CopsHex.GATE, 104)),
                        CopsHex.object("0101", CopsHex.prid(CopsHex.BASE_FILTER, 104)),
                        CopsHex.object("0101", CopsHex.prid(CopsHex.IP_FILTER, 104)));
    }

    @Test
    void afterAReconnectionStaleRowsAreRemovedByPrefix() {
        RowTable table = RowTable.EMPTY
                .after(new Decision.Authorize(List.of("icid"), voice()))
                .after(closed.changeGates(voice(30000, 49170)));

        Decision next = overTheWire(Installed.UNKNOWN.authorize(List.of(), uplink(FAR_END, 1)));

        assertThat(table.after(next).size())
                .as("decision, ICID, direction, QoS, gate, two of filter")
                .isEqualTo(7);
    }

    @Test
    void aThousandChangesDoNotGrowTheGgsnsTables() {
        Random random = new Random(29207);
        Installed pdf = Installed.NOTHING;
        Installed ggsn = Installed.NOTHING;
        RowTable table = RowTable.EMPTY;
        for (int i = 0; i < 1000; i++) {
            Authorization next = random.nextInt(3) == 0
                    ? uplink(UE, 1 + random.nextInt(4))
                    : voice(30000 + random.nextInt(3), 49170 + random.nextInt(3));
            Decision sent = pdf.differsOnlyInGates(next) ? pdf.changeGates(next) : pdf.authorize(List.of(), next);
            pdf = pdf.after(sent);
            ggsn = ggsn.after(overTheWire(sent));
            table = table.after(overTheWire(sent));

            int needed = 1 + 2 * next.directions().size() + 3 * next.gateCount();
            int ofGateDecisions = sent instanceof Decision.Authorize ? 0 : 2 + 4;
            assertThat(ggsn.authorization()).isEqualTo(next);
            assertThat(table.size()).isBetween(needed, needed + ofGateDecisions);
        }
    }

    @Test
    void theTableOfAPdfThatRemovesNothingKeepsItsStaleRows() {
        RowTable table = RowTable.EMPTY.after(new Decision.Authorize(List.of(), voice()));

        assertThat(table.after(new Decision.Authorize(List.of(), uplink(UE, 1))).size())
                .isEqualTo(17);
    }

    private static Authorization only(Direction direction, QosClass qosClass, long bitRate, List<Gate> gates) {
        return new Authorization(List.of(new DirectionPolicy(direction, qosClass, bitRate, gates)));
    }
}
