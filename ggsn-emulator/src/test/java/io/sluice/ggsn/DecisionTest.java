package io.sluice.ggsn;

import static io.sluice.ggsn.SampleCall.CLOSED;
import static io.sluice.ggsn.SampleCall.DOWNLINK_RTP;
import static io.sluice.ggsn.SampleCall.FROM_UE;
import static io.sluice.ggsn.SampleCall.OPEN;
import static io.sluice.ggsn.SampleCall.TO_UE;
import static io.sluice.ggsn.SampleCall.TWO_CALLS;
import static io.sluice.ggsn.SampleCall.UPLINK_RTP;
import static io.sluice.ggsn.SampleCall.VOICE;
import static io.sluice.ggsn.SampleCall.authorization;
import static io.sluice.ggsn.SampleCall.authorize;
import static io.sluice.ggsn.SampleCall.gates;
import static io.sluice.ggsn.SampleCall.udpTo;
import static io.sluice.ggsn.SampleCall.voice;
import static io.sluice.go.Direction.DOWNLINK;
import static io.sluice.go.Direction.UPLINK;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.sluice.go.Authorization;
import io.sluice.go.Decision;
import io.sluice.go.DeleteReason;
import io.sluice.go.Gate;
import io.sluice.go.GateChange;
import io.sluice.go.GoMessage.AuthorizationRequest;
import io.sluice.go.GoMessage.DecisionMessage;
import io.sluice.go.GoMessage.Delete;
import io.sluice.go.GoMessage.Report;
import io.sluice.go.Installed;
import io.sluice.go.QosClass;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class DecisionTest extends GgsnFixture {
    private static final Authorization ON_HOLD = voice(new Gate(UPLINK_RTP, true), new Gate(DOWNLINK_RTP, false));

    @Test
    void aGateDecisionOpensOrClosesExactlyTheGatesItNames() {
        connect();
        PdpContext context = activeContext(CLOSED);
        assertThat(context.passes(UPLINK, FROM_UE)).isFalse();

        assertThat(connection.push(context.handle(), gates(CLOSED, OPEN)))
                .isEqualTo(new Report(context.handle(), true, null, null));
        assertThat(context.passes(UPLINK, FROM_UE)).isTrue();
        assertThat(context.passes(DOWNLINK, TO_UE)).isTrue();

        connection.push(context.handle(), gates(OPEN, ON_HOLD));
        assertThat(context.passes(UPLINK, FROM_UE)).isTrue();
        assertThat(context.passes(DOWNLINK, TO_UE)).isFalse();
    }

    @Test
    void aGateDecisionThatNamesAnUnknownGateFailsAsAWhole() {
        connect();
        PdpContext context = activeContext(CLOSED);
        Decision decision = new Decision.ChangeGates(List.of(
                new GateChange(UPLINK, new Gate(UPLINK_RTP, true), 1),
                new GateChange(DOWNLINK, new Gate(udpTo("192.0.2.1", 9), true), 2)));

        assertThat(connection.push(context.handle(), decision).success()).isFalse();
        assertThat(context.authorization()).isEqualTo(CLOSED);
    }

    @Test
    void anUnsolicitedAuthorizationReplacesThePacketClassifiers() {
        connect();
        PdpContext context = activeContext(OPEN);
        Authorization moved = voice(new Gate(udpTo("198.51.100.9", 40000), true), new Gate(DOWNLINK_RTP, true));

        assertThat(connection.push(context.handle(), authorize(moved)))
                .isEqualTo(new Report(context.handle(), true, null, null));
        assertThat(context.passes(UPLINK, FROM_UE)).isFalse();
        assertThat(context.passes(UPLINK, Packet.udp("192.0.2.1", 49170, "198.51.100.9", 40000)))
                .isTrue();
    }

    @Test
    void aLowerAuthorizationIsStoredAndTheUeHasTimeToFollowIt() {
        connect();
        PdpContext context = activeContext(OPEN);
        connection.push(context.handle(), authorize(authorization(QosClass.A, 20_000, 20_000)));

        assertThat(context.negotiatedQos()).isEqualTo(conversational(41_000, 49_000));
        assertThat(context.modify(VOICE).join().negotiatedQos()).isEqualTo(conversational(20_000, 20_000));
        connection.expectNothing();
    }

    @Test
    void aContextStillAboveItsAuthorizationWhenTheTimerExpiresIsShrunk() {
        builder.shrinkAfter(SHORT_TIMEOUT);
        connect();
        PdpContext context = activeContext(OPEN);
        connection.push(context.handle(), authorize(authorization(QosClass.A, 20_000, 64_000)));

        await().untilAsserted(
                        () -> assertThat(context.negotiatedQos().guaranteed()).isEqualTo(new BitRates(20_000, 49_000)));
    }

    @Test
    void aRevocationIsReportedThenTheContextIsDeactivatedAndDeleted() {
        connect();
        PdpContext context = activeContext(OPEN);

        assertThat(connection.push(context.handle(), new Decision.Revoke()).success())
                .isTrue();
        assertThat(connection.expect(Delete.class)).isEqualTo(new Delete(context.handle(), DeleteReason.PDP_DIRECTIVE));
        assertThat(context.whenEnded().join()).isEqualTo(Ending.REVOKED);
        assertThat(context.passes(UPLINK, FROM_UE)).isFalse();
        assertThat(context.rowCount()).isZero();
    }

    @Test
    void everyDecisionGetsOneReportInOrderAndAFailedOneChangesNothing() {
        connect();
        PdpContext context = activeContext(CLOSED);
        context.failNextDecision();
        for (Decision decision : List.of(gates(CLOSED, OPEN), new Decision.None(), gates(CLOSED, ON_HOLD))) {
            connection.send(new DecisionMessage(context.handle(), false, decision));
        }

        assertThat(connection.expect(Report.class).success()).isFalse();
        assertThat(connection.expect(Report.class).success()).isTrue();
        assertThat(connection.expect(Report.class).success()).isTrue();
        connection.expectNothing();
        assertThat(context.authorization()).isEqualTo(ON_HOLD);
    }

    @Test
    void anUnsolicitedDecisionIsNotTakenForTheAnswerToAModification() {
        connect();
        PdpContext context = activeContext(CLOSED);
        CompletableFuture<PdpContext> modification = context.modify(TWO_CALLS);
        connection.expect(AuthorizationRequest.class);
        connection.push(context.handle(), authorize(OPEN));
        connection.expectNothing();

        assertThat(modification).isNotDone();
        connection.push(context.handle(), new Decision.Revoke());
        assertRejected(modification, 1, "ended before a decision came: REVOKED");
    }

    @Test
    void rowsStayUntilThePdfRemovesThem() {
        connect();
        PdpContext context = activeContext(CLOSED);
        int first = context.rowCount();
        Decision opening = gates(CLOSED, OPEN);
        connection.push(context.handle(), opening);
        assertThat(context.rowCount()).isGreaterThan(first);

        connection.push(
                context.handle(),
                Installed.NOTHING.after(authorize(CLOSED)).after(opening).authorize(List.of(), OPEN));
        assertThat(context.rowCount()).isEqualTo(first);
    }

    @Test
    void aMalformedDecisionCostsItsHandleAndNoOther() {
        connect();
        PdpContext victim = activeContext(OPEN);
        PdpContext bystander = activeContext(OPEN);
        connection.sendBytes("10028009 00000018 00080101" + victim.handle().hex() + "00080201 00080003"); // No flags.

        assertThat(connection.expect(Delete.class))
                .isEqualTo(new Delete(victim.handle(), DeleteReason.MALFORMED_DECISION));
        assertThat(victim.whenEnded().join()).isEqualTo(Ending.MALFORMED_DECISION);
        assertThat(ggsn.contexts()).containsExactly(bystander);
    }
}
