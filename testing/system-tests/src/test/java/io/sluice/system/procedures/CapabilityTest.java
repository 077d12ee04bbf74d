package io.sluice.system.procedures;

import static io.sluice.system.harness.HandWrittenMessages.SUCCESS;
import static io.sluice.system.harness.HandWrittenMessages.capabilities;
import static io.sluice.system.harness.HandWrittenMessages.report;
import static io.sluice.system.harness.HandWrittenMessages.request;
import static io.sluice.system.procedures.RestCall.NETWORK;
import static io.sluice.system.procedures.RestCall.NETWORK_VOICE;
import static io.sluice.system.procedures.RestCall.UE;
import static io.sluice.system.procedures.RestCall.UE_VOICE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.go.Binding;
import io.sluice.go.Decision;
import io.sluice.go.FlowId;
import io.sluice.go.GoCodec;
import io.sluice.go.GoMessage;
import io.sluice.go.Refusal;
import io.sluice.testing.CopsHex;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** TS 29.207 6.3.1.5 and 6.3.1.6: the GGSN states what it can take, and the PDF keeps to that and to the PIB. */
class CapabilityTest extends ProcedureFixture {
    private static final int CONFIGURATION = 0x0a0b;
    private static final int ANY_SIZE = 1 << 20;
    private static final String HANDLER = "2b06010401d12f0101020101";
    private static final String ICID = "2b06010401d12f010104020301";

    @Test
    void provisioningIsASolicitedInstallOnTheRequestsHandleWithMType1() {
        ggsn.send(capabilities(CONFIGURATION, 0, 0, 0, ANY_SIZE));

        assertThat(CopsHex.of(ggsn.receiveBytes()))
                .isEqualTo(CopsHex.of(CopsHex.message(
                        "11028009",
                        CopsHex.object("0101", "00000a0b"),
                        CopsHex.install(
                                1,
                                CopsHex.object("0101", CopsHex.prid(HANDLER, 101)),
                                CopsHex.object(
                                        "0301", "420165", "020101", "420110"))))); // Enabled, at most 16 bindings.
    }

    @Test
    void theLimitsOnBindingsFlowsAndIcidsAreEachRespected() {
        state(2, 4, 1, ANY_SIZE);
        RestCall first = answeredCall(49200);
        RestCall second = answeredCall(49300);
        RestCall third = answeredCall(49400);
        RestCall video = call().exchange(UE_VOICE.video(49180, 400), NETWORK_VOICE.video(30010, 200));
        FlowId media = new FlowId(1, 1);

        Binding[] threeBindings = {first.flows(media), second.flows(media), third.flows(media)};
        Binding[] fiveFlows = {video.binding(), first.flows(media)};

        expectRefusal(3, Refusal.AUTHORIZATION_FAILURE, threeBindings);
        expectRefusal(4, Refusal.AUTHORIZATION_FAILURE, fiveFlows);
        assertThat(ggsn.activate(2, first.binding(), second.binding()).icids()).containsExactly(first.icid());

        state(3, 5, 3, ANY_SIZE); // It was those limits that refused them.
        assertThat(ggsn.activate(2, threeBindings).icids()).hasSize(3);
        ggsn.activate(2, fiveFlows);
    }

    @Test
    void aGateDecisionIsSplitToFitTheMessageSize() {
        RestCall call = answeredCall(49170);
        ggsn.activate(2, call.binding());
        state(0, 0, 0, 500);

        call.post("confirm");

        List<String> opened = new ArrayList<>();
        while (opened.size() < 4) {
            byte[] message = ggsn.receiveBytes();
            assertThat(message).hasSizeLessThanOrEqualTo(500);
            opened.addAll(
                    gates((Decision.ChangeGates) ((GoMessage.DecisionMessage) GoCodec.decode(message)).decision()));
            ggsn.send(report(2, SUCCESS));
        }
        assertThat(opened)
                .containsExactly(
                        "uplink 30000 open", "uplink 30001 open", "downlink 49170 open", "downlink 49171 open");
    }

    @Test
    void aPushedAuthorizationThatCannotFitRevokes() {
        RestCall call = voiceCall(2);
        state(0, 0, 0, 500);

        call.exchange(UE_VOICE, NETWORK.audio(30000, 20));

        ggsn.receive(2, Decision.Revoke.class);
        call.expectEvents("bearer-authorized", "bearer-revoked decision-failed");
    }

    /** The PIB declares UNIQUENESS on an ICID's value. */
    @Test
    void whenTheFirstOfTwoSessionsLeavesNoTwoIcidRowsHoldOneValue() {
        RestCall first = answeredCall(49200);
        RestCall second = answeredCall(49300);
        Map<String, String> icidRows = new TreeMap<>();
        ggsn.send(request(2, first.binding(), second.binding()));
        applyToIcidRows(ggsn.receiveBytes(), icidRows);
        ggsn.send(report(2, SUCCESS));
        assertThat(icidRows).hasSize(2);

        ggsn.send(request(2, second.binding()));
        applyToIcidRows(ggsn.receiveBytes(), icidRows);

        assertThat(icidRows.values())
                .singleElement()
                .asString()
                .contains(CopsHex.of(second.icid().getBytes(UTF_8)));
    }

    /** Carries out a DEC's Removes and Installs on a table from row number to attributes, all in hex (RFC 3084 2.3). */
    private static void applyToIcidRows(byte[] decision, Map<String, String> rows) {
        String command = "";
        for (String object : CopsHex.objects(CopsHex.of(decision), 8)) {
            if (object.startsWith("0601", 4)) {
                command = object.substring(8, 12);
            } else if (object.startsWith("0605", 4)) {
                List<String> parts = CopsHex.objects(object, 4);
                for (int i = 0; i < parts.size(); i++) {
                    String part = parts.get(i);
                    String oid = part.substring(12, 2 * Integer.parseInt(part, 0, 4, 16));
                    if (command.equals("0002")) { // A PRID names one row, and a prefix all the rows under it.
                        rows.keySet().removeIf(row -> row.startsWith(oid));
                    } else if (part.startsWith("0101", 4) && oid.startsWith(ICID)) {
                        rows.put(oid, parts.get(i + 1));
                    }
                }
            }
        }
    }

    private RestCall answeredCall(int uePort) {
        return call().exchange(UE.audio(uePort, 49), NETWORK_VOICE);
    }

    private void state(int bindings, int flows, int icids, int messageBytes) {
        ggsn.send(capabilities(CONFIGURATION, bindings, flows, icids, messageBytes));
        assertThat(ggsn.expect(GoMessage.DecisionMessage.class).decision()).isInstanceOf(Decision.Provision.class);
        ggsn.send(report(CONFIGURATION, SUCCESS));
    }
}
