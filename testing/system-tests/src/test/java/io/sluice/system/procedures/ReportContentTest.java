package io.sluice.system.procedures;

import static io.sluice.system.harness.HandWrittenMessages.REPORT;
import static io.sluice.system.harness.HandWrittenMessages.SUCCESS;
import static io.sluice.system.harness.HandWrittenMessages.chargingRows;
import static io.sluice.system.harness.HandWrittenMessages.report;
import static io.sluice.system.harness.HandWrittenMessages.toZeroRows;
import static io.sluice.system.harness.HandWrittenMessages.unsolicitedReport;
import static io.sluice.system.procedures.RestCall.NETWORK_VOICE;
import static io.sluice.system.procedures.RestCall.UE_VOICE;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.go.Decision;
import io.sluice.testing.CopsHex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** The flag and the Report-Type give a report's outcome (RFC 3084 3.3). Its rows only add details. */
class ReportContentTest extends ProcedureFixture {
    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "ipv4z, 3, c000024d00000007, 192.0.2.77",
        "ipv6z, 4, 20010db800000000000000000000000100000007, 2001:db8::1",
        "dns, 16, 6767736e2e6578616d706c65, ''"
    })
    void aSuccessCountsWhateverTheTypeOfTheGgsnsAddress(String name, int type, String address, String shown) {
        RestCall call = authorizedCall();

        ggsn.send(report(2, SUCCESS, chargingRows(type, address)));

        JsonNode event = call.expectEvents("bearer-authorized");
        assertThat(event.findPath("gcid").asString()).isEqualToIgnoringCase("0000a1b2");
        assertThat(event.findPath("ggsnAddress").asString("")).isEqualTo(shown);
    }

    @Test
    void bothRowsOfAReportWithTwoCount() {
        RestCall call = authorizedCall();

        ggsn.send(report(2, SUCCESS, chargingRows(1, "c000024d"), toZeroRows()));

        call.expectEvents("bearer-authorized", "bearer-lost");
        assertThat(call.get().ok().findPath("gcid").asString()).isEqualToIgnoringCase("0000a1b2");
    }

    @Test
    void aSuccessCountsThoughItsRowCannotBeRead() {
        RestCall call = authorizedCall();

        ggsn.send(report(2, SUCCESS, CopsHex.row(REPORT, 1, "04ff")));

        call.expectEvents("bearer-authorized");
    }

    @Test
    void anUnsolicitedReportThatCannotBeReadFailsNothing() {
        RestCall call = authorizedCall();

        ggsn.send(unsolicitedReport(2, 9)); // There is no Report-Type 9.
        ggsn.send(report(2, SUCCESS));

        call.expectEvents("bearer-authorized");
        ggsn.expectNothing();
    }

    @Test
    void aSolicitedReportThatCannotBeReadIsNoSuccess() {
        RestCall call = authorizedCall();

        ggsn.send(report(2, 9));

        ggsn.receive(2, Decision.Revoke.class);
        call.expectEvents("decision-failed", "bearer-revoked decision-failed");
    }

    /** A call whose first authorization awaits its report. */
    private RestCall authorizedCall() {
        RestCall call = call().exchange(UE_VOICE, NETWORK_VOICE);
        assertThat(ggsn.ask(2, call.binding())).isInstanceOf(Decision.Authorize.class);
        return call;
    }
}
