package io.sluice.ggsn;

import static io.sluice.ggsn.SampleCall.TO_UE;
import static io.sluice.ggsn.SampleCall.TWO_CALLS;
import static io.sluice.ggsn.SampleCall.VOICE;
import static io.sluice.go.Direction.DOWNLINK;
import static io.sluice.testing.CopsHex.BASE_FILTER;
import static io.sluice.testing.CopsHex.BINDING;
import static io.sluice.testing.CopsHex.COMP_LIMITS;
import static io.sluice.testing.CopsHex.DEC;
import static io.sluice.testing.CopsHex.DIR_DEC;
import static io.sluice.testing.CopsHex.GATE;
import static io.sluice.testing.CopsHex.GATE_DEC;
import static io.sluice.testing.CopsHex.IP_FILTER;
import static io.sluice.testing.CopsHex.NULL_PRID;
import static io.sluice.testing.CopsHex.QOS;
import static io.sluice.testing.CopsHex.install;
import static io.sluice.testing.CopsHex.message;
import static io.sluice.testing.CopsHex.object;
import static io.sluice.testing.CopsHex.prid;
import static io.sluice.testing.CopsHex.remove;
import static io.sluice.testing.CopsHex.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import io.sluice.go.Authorization;
import io.sluice.go.DeleteReason;
import io.sluice.go.ErrorCode;
import io.sluice.go.GoMessage;
import io.sluice.go.GoMessage.AuthorizationRequest;
import io.sluice.go.GoMessage.CapabilityRequest;
import io.sluice.go.GoMessage.Close;
import io.sluice.go.GoMessage.Delete;
import io.sluice.go.GoMessage.KeepAlive;
import io.sluice.go.GoMessage.Report;
import io.sluice.go.GoMessage.SynchronizeComplete;
import io.sluice.go.Handle;
import io.sluice.go.ProvisioningError;
import io.sluice.go.ProvisioningError.Code;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What the standards allow a PDF to send, and Sluice's never does. Each of these messages is spelled by hand. */
class OtherPdfTest extends GgsnFixture {
    private static final String ICID = "2b06010401d12f010104020301";
    private static final String GO_PIB = "1.3.6.1.4.1.10415.1.1.";
    private static final String CLOSED = "020101";
    private static final String OPEN = "020102";
    private static final String DOWN = "020102";
    private static final String UNUSED = "02000200";
    private static final String FILTER = filter(UNUSED, 49170);
    private static final String GATE_4_OPEN = row(GATE, 4, prid(IP_FILTER, 7), OPEN, NULL_PRID);

    /** Decision 1 with ICID 5, and direction 2 with QoS 3 and gate 4. The gate and its filter 7 are not here. */
    private static final String AUTHORIZATION = row(DEC, 1, prid(ICID, 5), prid(DIR_DEC, 2))
            + row(ICID, 5, "0403616263", NULL_PRID)
            + row(DIR_DEC, 2, DOWN, prid(QOS, 3), prid(GATE, 4), NULL_PRID)
            + qos(3, 64);

    private PdpContext context;

    @BeforeEach
    void open() {
        connect();
    }

    @ParameterizedTest
    @CsvSource({"020101, 02000200", "0200, 02012e0200", "0200, 0200020105"})
    void aFiltersNegationDscpAndFlowLabelAreIgnored(String negation, String dscpAndFlowLabel) {
        activate(GATE_4_OPEN + row(BASE_FILTER, 7, negation) + filter(dscpAndFlowLabel, 49170));

        assertThat(context.passes(DOWNLINK, TO_UE)).isTrue();
        assertThat(context.passes(DOWNLINK, toUe(9))).isFalse();
    }

    static Stream<Arguments> aDecisionThatCannotBeCarriedOutIsReportedAndChangesNothing() {
        String close = row(GATE_DEC, 1, DOWN, prid(GATE, 8), NULL_PRID);
        return Stream.of(
                argumentSet(
                        "an unknown class",
                        install(2, qos(3, 8), row(COMP_LIMITS, 1)),
                        new ProvisioningError(Code.UNKNOWN_PRC, 0, "1.3.6.1.2.2.2.1.4.1.1")),
                argumentSet(
                        "a class that only a GGSN sends",
                        install(2, row(BINDING, 1, "0401aa")),
                        new ProvisioningError(Code.PRI_NOTIFY_ONLY, 0, GO_PIB + "4.1.1.1.1")),
                argumentSet(
                        "an authorization's gate with no filter",
                        install(2, AUTHORIZATION, row(GATE, 4, NULL_PRID, OPEN, NULL_PRID)),
                        new ProvisioningError(Code.ATTR_VALUE_SUP_LIMITED, 2, GO_PIB + "4.2.7.1.4")),
                argumentSet(
                        "a gate decision's gate with no filter",
                        install(3, close, row(GATE, 8, NULL_PRID, CLOSED, NULL_PRID)),
                        new ProvisioningError(Code.ATTR_VALUE_SUP_LIMITED, 2, GO_PIB + "4.2.7.1.8")),
                argumentSet(
                        "a reference to a row that was never installed",
                        install(2, row(DIR_DEC, 2, DOWN, prid(QOS, 9), prid(GATE, 4), NULL_PRID)),
                        new ProvisioningError(Code.ATTR_REFERENCE_UNKNOWN, 0, GO_PIB + "4.2.5.1.9")),
                argumentSet(
                        "the removal of a row in use",
                        remove(3, object("0101", prid(QOS, 3))),
                        new ProvisioningError(Code.DELETED_IN_REF, 0, GO_PIB + "4.2.5.1.3")),
                argumentSet(
                        "a gate decision that also changes the rate",
                        install(3, close, row(GATE, 8, prid(IP_FILTER, 7), CLOSED, NULL_PRID), FILTER, qos(3, 8)),
                        new ProvisioningError(Code.MALFORMED_DECISION)),
                argumentSet(
                        "a QoS class that does not exist",
                        install(2, row(QOS, 3, "020109", "020102", "420108")),
                        new ProvisioningError(Code.MALFORMED_DECISION)),
                argumentSet(
                        "a PRID with no EPD",
                        install(2, object("0101", prid(QOS, 3))),
                        new ProvisioningError(Code.MALFORMED_DECISION)),
                argumentSet(
                        "an Install with the Request-State flag",
                        object("0201", "00080002") + object("0601", "00010002"),
                        new ProvisioningError(Code.MALFORMED_DECISION)));
    }

    @ParameterizedTest
    @MethodSource
    void aDecisionThatCannotBeCarriedOutIsReportedAndChangesNothing(String decision, ProvisioningError error) {
        activate(GATE_4_OPEN + FILTER);
        Authorization before = context.authorization();

        assertThat(push(decision)).isEqualTo(new Report(context.handle(), false, null, error));

        connection.expectNothing();
        assertThat(context.authorization()).isEqualTo(before);
        assertThat(context.passes(DOWNLINK, TO_UE)).isTrue();
        assertThat(context.rowCount()).isEqualTo(6);
    }

    @Test
    void aFirstDecisionThatCannotBeCarriedOutIsReportedBeforeItsHandleIsDeleted() {
        CompletableFuture<PdpContext> activation = ggsn.activate(VOICE);
        Handle handle = answer(install(2, AUTHORIZATION, GATE_4_OPEN, FILTER, row(COMP_LIMITS, 1)));

        assertThat(connection.expect(Report.class).error().code()).isEqualTo(Code.UNKNOWN_PRC);
        assertThat(connection.expect(Delete.class)).isEqualTo(new Delete(handle, DeleteReason.UNSUPPORTED_DECISION));
        assertRejected(activation, 1, "a class that Go does not use");
    }

    @Test
    void aModificationWhoseDecisionCannotBeCarriedOutIsRejected() {
        activate(GATE_4_OPEN + FILTER);
        CompletableFuture<PdpContext> modification = context.modify(TWO_CALLS);
        answer(install(2, row(COMP_LIMITS, 1)));

        assertThat(connection.expect(Report.class).success()).isFalse();
        assertRejected(modification, 1, "a class that Go does not use");
        assertThat(context.bindings()).isEqualTo(VOICE);
    }

    @Test
    void anUnknownClassInTheProvisioningIsReportedAndKeepsTheConnection() {
        connection.sendBytes(decision("10", connection.configuration, install(1, row(COMP_LIMITS, 1))));

        assertThat(connection.expect(Report.class).error().code()).isEqualTo(Code.UNKNOWN_PRC);
        activate(GATE_4_OPEN + FILTER);
    }

    @Test
    void aRemoveOnlyDecisionClearsRowsThatAreNotInUse() {
        activate(GATE_4_OPEN + FILTER + qos(9, 8));

        assertThat(push(remove(3, object("0101", prid(QOS, 9)), object("0101", prid(QOS, 10))))
                        .success())
                .isTrue();

        assertThat(context.rowCount()).isEqualTo(6);
        assertThat(context.passes(DOWNLINK, TO_UE)).isTrue();
    }

    @Test
    void removingTheAuthorizationItselfRevokes() {
        activate(GATE_4_OPEN + FILTER);

        assertThat(push(remove(3, object("0101", prid(DEC, 1)))).success()).isTrue();

        assertThat(context.whenEnded().join()).isEqualTo(Ending.REVOKED);
    }

    @Test
    void anAuthorizationMayReferToTheQosAndIcidRowsOfAnEarlierOne() {
        activate(GATE_4_OPEN + FILTER);

        Report report = push(install(
                2,
                row(DEC, 11, prid(ICID, 5), prid(DIR_DEC, 12)),
                row(DIR_DEC, 12, DOWN, prid(QOS, 3), prid(GATE, 14), NULL_PRID),
                row(GATE, 14, prid(IP_FILTER, 7), OPEN, NULL_PRID),
                filter(UNUSED, 50000)));

        assertThat(report.success()).isTrue();
        assertThat(context.icids()).containsExactly("abc");
        assertThat(downlinkRate()).isEqualTo(64_000);
        assertThat(context.passes(DOWNLINK, toUe(50000))).isTrue();
        assertThat(context.passes(DOWNLINK, TO_UE)).isFalse();
    }

    @Test
    void aRowInstalledOnItsOwnCanBeReferredToLater() {
        activate(GATE_4_OPEN + FILTER);
        assertThat(push(install(2, qos(9, 8))).success()).isTrue();
        assertThat(downlinkRate()).isEqualTo(64_000);

        push(install(2, row(DIR_DEC, 2, DOWN, prid(QOS, 9), prid(GATE, 4), NULL_PRID)));

        assertThat(downlinkRate()).isEqualTo(8_000);
    }

    @Test
    void aGateRowInstalledAgainMovesItsGate() {
        activate(GATE_4_OPEN + FILTER);

        assertThat(push(install(3, row(GATE, 4, prid(IP_FILTER, 7), CLOSED, NULL_PRID)))
                        .success())
                .isTrue();

        assertThat(context.passes(DOWNLINK, TO_UE)).isFalse();
    }

    @Test
    void anIcidRowInstalledAgainChangesTheIcid() {
        activate(GATE_4_OPEN + FILTER);

        push(install(2, row(ICID, 5, "040378797a", NULL_PRID)));

        assertThat(context.icids()).containsExactly("xyz");
    }

    @Test
    void rowsInstalledAgainDoNotReopenAGateThatAGateDecisionClosed() {
        activate(GATE_4_OPEN + FILTER);
        closeByGateDecision();

        assertThat(push(install(2, qos(3, 8), filter(UNUSED, 50000))).success()).isTrue();

        assertThat(downlinkRate()).isEqualTo(8_000);
        assertThat(context.authorization().directions().get(0).gates())
                .singleElement()
                .matches(
                        gate -> !gate.open() && gate.filter().destinationPorts().contains(50000));
    }

    @Test
    void aGateDecisionMayNameAFilterInstalledEarlier() {
        activate(GATE_4_OPEN + FILTER);

        closeByGateDecision();

        assertThat(context.passes(DOWNLINK, TO_UE)).isFalse();
    }

    @Test
    void aGateDecisionsOwnRowInstalledAgainFailsBecauseNothingLeadsToIt() {
        activate(GATE_4_OPEN + FILTER);
        closeByGateDecision();

        assertThat(push(install(3, row(GATE, 8, prid(IP_FILTER, 7), OPEN, NULL_PRID)))
                        .error())
                .isEqualTo(new ProvisioningError(Code.PRI_INSTANCE_INVALID, 0, GO_PIB + "4.2.7.1.8"));
    }

    @Test
    void anSsqOnALiveConnectionRepeatsTheConfigurationHandleToo() {
        activate(GATE_4_OPEN + FILTER);

        connection.sendBytes(message("10058009"));

        assertThat(connection.expect(CapabilityRequest.class).handle()).isEqualTo(connection.configuration);
        assertThat(answer(install(2, AUTHORIZATION, GATE_4_OPEN, FILTER))).isEqualTo(context.handle());
        connection.expect(Report.class);
        assertThat(connection.expect(GoMessage.class)).isEqualTo(new SynchronizeComplete(null));
    }

    @Test
    void theDrqForAnUnknownObjectNamesItInTheSubCode() {
        activate(GATE_4_OPEN + FILTER);

        connection.sendBytes(decision("10", context.handle(), object("6307") + install(2, qos(3, 8))));

        assertThat(connection.expect(Delete.class))
                .isEqualTo(new Delete(context.handle(), DeleteReason.UNKNOWN_COPS_OBJECT, 0x6307));
    }

    @ParameterizedTest
    @CsvSource({
        "a CC, 10080001, 0008080100060000",
        "a CAT, 10070001, 00080a0100000001",
        "a CC with no Error, 10080001, ''",
        "Go's CAT again, 10078009, 00080a0100000000"
    })
    void theConnectionSurvivesAMessageThatChangesNothingForGo(String what, String header, String objects) {
        connection.sendBytes(message(header, objects));

        connection.expectNothing();
        assertThat(pdf.connectionCount()).as("connections after " + what).isOne();
    }

    @Test
    void aDecisionOfAnotherClientTypeClosesThatClientTypeAlone() {
        connection.sendBytes(message("10020001", object("0101", "00000002"), install(2, qos(3, 8))));

        assertThat(connection.expect(Close.class)).isEqualTo(new Close(1, ErrorCode.UNSUPPORTED_CLIENT_TYPE, 0, null));
        connection.expectNothing();
    }

    @Test
    void aLaterCatWithASmallerTimerStartsKeepAlives() {
        connection.sendBytes(message("10078009", object("0a01", "00000001")));

        connection.expect(KeepAlive.class);
    }

    private void activate(String gateAndFilter) {
        CompletableFuture<PdpContext> activation = ggsn.activate(VOICE);
        answer(install(2, AUTHORIZATION, gateAndFilter));
        assertThat(connection.expect(Report.class).success()).isTrue();
        context = activation.join();
    }

    private void closeByGateDecision() {
        String gate = row(GATE, 8, prid(IP_FILTER, 7), CLOSED, NULL_PRID);
        assertThat(push(install(3, row(GATE_DEC, 1, DOWN, prid(GATE, 8), NULL_PRID), gate))
                        .success())
                .isTrue();
    }

    private Handle answer(String decision) {
        Handle handle = connection.expect(AuthorizationRequest.class).handle();
        connection.sendBytes(decision("11", handle, decision));
        return handle;
    }

    private Report push(String decision) {
        connection.sendBytes(decision("10", context.handle(), decision));
        return connection.expect(Report.class);
    }

    private long downlinkRate() {
        return context.authorization().directions().get(0).bitRate();
    }

    private static byte[] decision(String versionAndFlags, Handle handle, String decision) {
        return message(versionAndFlags + "028009", object("0101", handle.hex()), decision);
    }

    /** Class A at under 128 kbit/s. */
    private static String qos(int instance, int kilobits) {
        return row(QOS, instance, "020101", "020102", "4201%02x".formatted(kilobits));
    }

    /** Filter 7: UDP from anywhere to 192.0.2.1. */
    private static String filter(String dscpAndFlowLabel, int port) {
        String ports = "420300%04x".formatted(port).repeat(2) + "420100420300ffff";
        return row(IP_FILTER, 7, "0201010404c0000201420120040400000000420100", dscpAndFlowLabel, "420111", ports);
    }

    private static Packet toUe(int port) {
        return Packet.udp("198.51.100.9", 30000, "192.0.2.1", port);
    }
}
