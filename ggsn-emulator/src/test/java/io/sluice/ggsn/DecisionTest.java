package io.sluice.ggsn;

import static io.sluice.ggsn.Calls.CLOSED;
import static io.sluice.ggsn.Calls.DOWNLINK_RTP;
import static io.sluice.ggsn.Calls.FROM_UE;
import static io.sluice.ggsn.Calls.OPEN;
import static io.sluice.ggsn.Calls.TO_UE;
import static io.sluice.ggsn.Calls.TWO_CALLS;
import static io.sluice.ggsn.Calls.UPLINK_RTP;
import static io.sluice.ggsn.Calls.VOICE;
import static io.sluice.ggsn.Calls.authorization;
import static io.sluice.ggsn.Calls.authorize;
import static io.sluice.ggsn.Calls.gates;
import static io.sluice.ggsn.Calls.udpTo;
import static io.sluice.ggsn.Calls.voice;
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
        PdpContext context = call(CLOSED);
        assertThat(context.passes(UPLINK, FROM_UE)).isFalse();

        assertThat(peer.push(context.handle(), gates(CLOSED, OPEN)))
                .isEqualTo(new Report(context.handle(), true, null, null));
        assertThat(context.passes(UPLINK, FROM_UE)).isTrue();
        assertThat(context.passes(DOWNLINK, TO_UE)).isTrue();

        peer.push(context.handle(), gates(OPEN, ON_HOLD));
        assertThat(context.passes(UPLINK, FROM_UE)).isTrue();
        assertThat(context.passes(DOWNLINK, TO_UE)).isFalse();
    }

    @Test
    void aGateDecisionThatNamesAnUnknownGateFailsAsAWhole() {
        connect();
        PdpContext context = call(CLOSED);
        Decision decision = new Decision.ChangeGates(List.of(
                new GateChange(UPLINK, new Gate(UPLINK_RTP, true), 1),
                new GateChange(DOWNLINK, new Gate(udpTo("192.0.2.1", 9), true), 2)));

        assertThat(peer.push(context.handle(), decision).success()).isFalse();
        assertThat(context.authorization()).isEqualTo(CLOSED);
    }

    @Test
    void anUnsolicitedAuthorizationReplacesThePacketClassifiers() {
        connect();
        PdpContext context = call(OPEN);
        Authorization moved = voice(new Gate(udpTo("198.51.100.9", 40000), true), new Gate(DOWNLINK_RTP, true));

        assertThat(peer.push(context.handle(), authorize(moved)))
                .isEqualTo(new Report(context.handle(), true, null, null));
        assertThat(context.passes(UPLINK, FROM_UE)).isFalse();
        assertThat(context.passes(UPLINK, Packet.udp("192.0.2.1", 49170, "198.51.100.9", 40000)))
                .isTrue();
    }

    @Test
    void aLowerAuthorizationIsStoredAndTheUeHasTimeToFollowIt() {
        connect();
        PdpContext context = call(OPEN);
        peer.push(context.handle(), authorize(authorization(QosClass.A, 20_000, 20_000)));

        assertThat(context.negotiatedQos()).isEqualTo(conversational(41_000, 49_000));
        assertThat(context.modify(VOICE).join().negotiatedQos()).isEqualTo(conversational(20_000, 20_000));
        peer.hearsNothingMore();
    }

    @Test
    void aContextStillAboveItsAuthorizationWhenTheTimerExpiresIsShrunk() {
        builder.shrinkAfter(BRIEF);
        connect();
        PdpContext context = call(OPEN);
        peer.push(context.handle(), authorize(authorization(QosClass.A, 20_000, 64_000)));

        await().untilAsserted(
                        () -> assertThat(context.negotiatedQos().guaranteed()).isEqualTo(new BitRates(20_000, 49_000)));
    }

    @Test
    void aRevocationIsReportedThenTheContextIsDeactivatedAndDeleted() {
        connect();
        PdpContext context = call(OPEN);

        assertThat(peer.push(context.handle(), new Decision.Revoke()).success()).isTrue();
        assertThat(peer.next(Delete.class)).isEqualTo(new Delete(context.handle(), DeleteReason.PDP_DIRECTIVE));
        assertThat(context.whenEnded().join()).isEqualTo(Ending.REVOKED);
        assertThat(context.passes(UPLINK, FROM_UE)).isFalse();
        assertThat(context.rowCount()).isZero();
    }

    @Test
    void everyDecisionGetsOneReportInOrderAndAFailedOneChangesNothing() {
        connect();
        PdpContext context = call(CLOSED);
        context.failNextDecision();
        for (Decision decision : List.of(gates(CLOSED, OPEN), new Decision.None(), gates(CLOSED, ON_HOLD))) {
            peer.send(new DecisionMessage(context.handle(), false, decision));
        }

        assertThat(peer.next(Report.class).success()).isFalse();
        assertThat(peer.next(Report.class).success()).isTrue();
        assertThat(peer.next(Report.class).success()).isTrue();
        peer.hearsNothingMore();
        assertThat(context.authorization()).isEqualTo(ON_HOLD);
    }

    @Test
    void anUnsolicitedDecisionIsNotTakenForTheAnswerToAModification() {
        connect();
        PdpContext context = call(CLOSED);
        CompletableFuture<PdpContext> modification = context.modify(TWO_CALLS);
        peer.next(AuthorizationRequest.class);
        peer.push(context.handle(), authorize(OPEN));
        peer.hearsNothingMore();

        assertThat(modification).isNotDone();
        peer.push(context.handle(), new Decision.Revoke());
        assertThat(errorCode(modification)).isEqualTo(1);
    }

    @Test
    void rowsStayUntilThePdfRemovesThem() {
        connect();
        PdpContext context = call(CLOSED);
        int first = context.rowCount();
        Decision opening = gates(CLOSED, OPEN);
        peer.push(context.handle(), opening);
        assertThat(context.rowCount()).isGreaterThan(first);

        peer.push(
                context.handle(),
                Installed.NOTHING.after(authorize(CLOSED)).after(opening).authorize(List.of(), OPEN));
        assertThat(context.rowCount()).isEqualTo(first);
    }

    @Test
    void aMalformedDecisionCostsItsHandleAndNoOther() {
        connect();
        PdpContext victim = call(OPEN);
        PdpContext bystander = call(OPEN);
        peer.sendBytes("10028009 00000018 00080101" + victim.handle().hex() + "00080201 00080003"); // No flags.

        assertThat(peer.next(Delete.class)).isEqualTo(new Delete(victim.handle(), DeleteReason.MALFORMED_DECISION));
        assertThat(victim.whenEnded().join()).isEqualTo(Ending.MALFORMED_DECISION);
        assertThat(ggsn.contexts()).containsExactly(bystander);
    }
}
