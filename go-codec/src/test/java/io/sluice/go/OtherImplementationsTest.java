package io.sluice.go;

import static io.sluice.testing.CopsHex.BASE_FILTER;
import static io.sluice.testing.CopsHex.BINDING;
import static io.sluice.testing.CopsHex.COMP_LIMITS;
import static io.sluice.testing.CopsHex.DEC;
import static io.sluice.testing.CopsHex.DIR_DEC;
import static io.sluice.testing.CopsHex.EVENT;
import static io.sluice.testing.CopsHex.FAIL_DEC;
import static io.sluice.testing.CopsHex.GATE;
import static io.sluice.testing.CopsHex.HANDLE;
import static io.sluice.testing.CopsHex.IP_FILTER;
import static io.sluice.testing.CopsHex.NULL_PRID;
import static io.sluice.testing.CopsHex.QOS;
import static io.sluice.testing.CopsHex.decision;
import static io.sluice.testing.CopsHex.install;
import static io.sluice.testing.CopsHex.message;
import static io.sluice.testing.CopsHex.object;
import static io.sluice.testing.CopsHex.prid;
import static io.sluice.testing.CopsHex.remove;
import static io.sluice.testing.CopsHex.request;
import static io.sluice.testing.CopsHex.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import io.sluice.testing.CopsHex;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Forms that this library never writes, but that the standards allow another to. */
class OtherImplementationsTest {
    private static final String TO_UE = "020101" + "0404c0000201" + "420120" + "040400000000" + "420100";
    private static final String UDP_49170 = "420111" + "420300c012420300c012" + "420100420300ffff";
    private static final String FILTER = row(IP_FILTER, 7, TO_UE, "0201ff0201ff", UDP_49170);
    private static final String CLASS_A_64000 = "020101" + "020101" + "420300fa00";
    private static final Gate OPEN_GATE = new Gate(SampleMessages.udpTo(SampleMessages.UE, 49170), true);

    @ParameterizedTest
    @CsvSource({"020102, 0201ff0201ff", "0200, 02000200", "0500, 05000500", "'', 0201ff0201ff"})
    void unusedFilterAttributesMayBeValuesEmptyOrNull(String negation, String dscpAndFlowLabel) {
        String filter = row(BASE_FILTER, 7, negation) + row(IP_FILTER, 7, TO_UE, dscpAndFlowLabel, UDP_49170);

        assertThat(policy(CLASS_A_64000, filter).gates()).containsExactly(OPEN_GATE);
    }

    @Test
    void unusedFilterAttributesAreSentEmptyWhenSoConfigured() {
        EmbeddedEndpoint pdf = new EmbeddedEndpoint();
        GoMessage decision = SampleMessages.solicited(new Decision.Authorize(List.of(), SampleMessages.voice()));

        assertThat(CopsHex.of(pdf.send(decision))).contains("0301420165020102", TO_UE + "0201ff0201ff" + UDP_49170);
        pdf.codec.setUnusedAttributes(UnusedAttributes.ZERO_LENGTH);
        assertThat(CopsHex.of(pdf.send(decision))).contains("03014201650200", TO_UE + "02000200" + UDP_49170);
    }

    @Test
    void aNegationDscpAndFlowLabelAreIgnored() {
        String filter = row(BASE_FILTER, 7, "020101") + row(IP_FILTER, 7, TO_UE, "02012e020105", UDP_49170);

        assertThat(policy(CLASS_A_64000, filter).gates()).containsExactly(OPEN_GATE);
    }

    @Test
    void rowsThatBuildOnEarlierOnesAreWrittenAsTheyWereRead() {
        byte[] message = decision(remove(3, object("0101", prid(GATE, 9))), install(3, row(QOS, 3, CLASS_A_64000)));

        assertThat(GoCodec.encode(GoCodec.decode(message))).isEqualTo(message);
    }

    @Test
    void theBaseFilterRowMayBeMissing() {
        assertThat(policy(CLASS_A_64000, FILTER).gates()).containsExactly(OPEN_GATE);
    }

    @Test
    void missingTrailingAttributesTakeTheirDefaultsAndSurplusOnesAreIgnored() {
        DirectionPolicy policy =
                policy(CLASS_A_64000 + "0401aa", row(IP_FILTER, 7, "020101", "0404c0000201", "420120"));

        Prefix ue = OPEN_GATE.filter().destination();
        assertThat(policy.gates().get(0).filter())
                .isEqualTo(new Filter(255, Prefix.any(ue.address()), PortRange.ANY, ue, PortRange.ANY));
    }

    @ParameterizedTest
    @CsvSource({"020102420140, 64000", "020103420102, 2000000", "020101020300fa00, 64000", "02010142810140, 64"})
    void aRateMayComeInAnyUnitAndUnderEitherIntegerTag(String rate, long bitRate) {
        assertThat(policy("020101" + rate, FILTER).bitRate()).isEqualTo(bitRate);
    }

    static Stream<Arguments> aFilterThatCannotBeHonoredIsRefusedRatherThanWidened() {
        return Stream.of(
                argumentSet(
                        "ports from 9 to 8",
                        row(IP_FILTER, 7, TO_UE, "0201ff0201ff", "420111420109420108"),
                        "ports run backwards"),
                argumentSet(
                        "an empty address",
                        row(IP_FILTER, 7, "020101", "0400", "420120"),
                        "has 0 bytes where its type needs 4"),
                argumentSet(
                        "an IPv4 address under the IPv6 type",
                        row(IP_FILTER, 7, "020102", "0404c0000201", "420120"),
                        "has 4 bytes where its type needs 16"));
    }

    @ParameterizedTest
    @MethodSource
    void aFilterThatCannotBeHonoredIsRefusedRatherThanWidened(String filter, String cause) {
        assertThatThrownBy(() -> policy(CLASS_A_64000, filter))
                .isInstanceOf(GoException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void aDecisionThatInstallsAnUnknownClassIsRefused() {
        assertThatThrownBy(() -> policy(CLASS_A_64000, FILTER + row(COMP_LIMITS, 1)))
                .hasMessageContaining("does not use");
    }

    @Test
    void aRefusalMayPutItsRemoveFirst() {
        byte[] message = decision(remove(4, object("0101", prid(FAIL_DEC, 1))), install(4, row(FAIL_DEC, 1, "020103")));

        assertThat(SampleMessages.decisionIn(message)).isEqualTo(new Decision.Refuse(Refusal.AUTHORIZATION_FAILURE));
    }

    @Test
    void aTerminatingRemoveRevokes() {
        assertThat(SampleMessages.decisionIn(decision(remove(4, object("0101", prid(DEC, 1))))))
                .isEqualTo(new Decision.Revoke());
    }

    @Test
    void aTerminatingRemoveThatOnlyClearsARefusalRevokesNothing() {
        assertThat(SampleMessages.decisionIn(decision(remove(4, object("0101", prid(FAIL_DEC, 1))))))
                .isEqualTo(new Decision.None());
    }

    @Test
    void aPrefixRemovesEveryClassBeneathIt() {
        String frameworkPib = object("0201", "06062b0601020202");
        Decision next =
                SampleMessages.decisionIn(decision(remove(2, frameworkPib), authorization(CLASS_A_64000, FILTER)));
        RowTable voice = RowTable.EMPTY.after(new Decision.Authorize(List.of(), SampleMessages.voice()));

        assertThat(voice.after(next).size()).isEqualTo(voice.size() - 8 + 5);
    }

    @Test
    void aRequestMayHaveNoBinding() {
        assertThat(GoCodec.decode(request(row(EVENT, 1, NULL_PRID))))
                .isEqualTo(new GoMessage.AuthorizationRequest(Handle.of(2), List.of()));
    }

    @Test
    void aBindingMayHaveNoFlows() {
        assertThat(GoCodec.decode(request(row(EVENT, 1, prid(BINDING, 1)), row(BINDING, 1, "0401aa"))))
                .isEqualTo(new GoMessage.AuthorizationRequest(
                        Handle.of(2), List.of(new Binding(Octets.ofHex("aa"), List.of()))));
    }

    @Test
    void aGgsnMayStateNoLimitsAndListOtherClasses() {
        byte[] message = message("10018009", HANDLE, object("0201", "00080001"), object("0902", row(COMP_LIMITS, 1)));

        assertThat(GoCodec.decode(message))
                .isEqualTo(new GoMessage.CapabilityRequest(
                        Handle.of(2), new Capabilities(0, 0, 0, "", 4294967295L, Set.of())));
    }

    @Test
    void anAccountingReportAnswersNoDecision() {
        assertThat(GoCodec.decode(message("11038009", HANDLE, object("0c01", "00030000"))))
                .isEqualTo(new GoMessage.Report(Handle.of(2), true, null, null, false));
    }

    @Test
    void aFailureReportNamesItsRowAndError() {
        String errors = object("0601", "06072b060102020801") + object("0501", "00030004");

        assertThat(GoCodec.decode(message("11038009", HANDLE, object("0c01", "00020000"), object("0902", errors))))
                .isEqualTo(new GoMessage.Report(
                        Handle.of(2),
                        false,
                        null,
                        new ProvisioningError(ProvisioningError.Code.ATTR_VALUE_INVALID, 4, "1.3.6.1.2.2.8.1")));
    }

    @Test
    void anAcceptMayBeSolicitedAndCarryAnAccountingTimer() {
        assertThat(GoCodec.decode(message("11078009", object("0a01", "0000001e"), object("0f01", "0000003c"))))
                .isEqualTo(new GoMessage.Accept(0x8009, 30, false));
    }

    @Test
    void anUnlistedDeleteReasonIsUnspecified() {
        assertThat(GoCodec.decode(message("10048009", HANDLE, object("0501", "00630000"))))
                .isEqualTo(new GoMessage.Delete(Handle.of(2), DeleteReason.UNSPECIFIED));
    }

    /** One downlink gate and no ICID, under M-Type 3 and with small instance numbers. */
    private static String authorization(String qos, String filterRows) {
        return install(
                3,
                row(DEC, 1, NULL_PRID, prid(DIR_DEC, 2)),
                row(DIR_DEC, 2, "020102", prid(QOS, 3), prid(GATE, 4), NULL_PRID),
                row(QOS, 3, qos),
                row(GATE, 4, prid(IP_FILTER, 7), "020102", NULL_PRID),
                filterRows);
    }

    private static DirectionPolicy policy(String qos, String filterRows) {
        Decision.Authorize decision =
                (Decision.Authorize) SampleMessages.decisionIn(decision(authorization(qos, filterRows)));
        assertThat(decision.icids()).isEmpty();
        return decision.authorization().directions().get(0);
    }
}
