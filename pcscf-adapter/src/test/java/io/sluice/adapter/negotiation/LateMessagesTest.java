package io.sluice.adapter.negotiation;

import static io.sluice.adapter.call.CallDriver.NET4;
import static io.sluice.adapter.call.CallDriver.NET_AUDIO;
import static io.sluice.adapter.call.CallDriver.NET_VIDEO;
import static io.sluice.adapter.call.CallDriver.NO_VIDEO;
import static io.sluice.adapter.call.CallDriver.UE4;
import static io.sluice.adapter.call.CallDriver.UE_AUDIO;
import static io.sluice.adapter.call.CallDriver.UE_VIDEO;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.adapter.call.CallDriver;
import io.sluice.session.Session;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Messages that carry {@code exchange}, and come late or twice. */
class LateMessagesTest {
    private static final String ANNOUNCEMENT = "c=IN IP4 203.0.113.5";
    private static final String TWO_WAY = "1.1 open/open, 1.2 open/open";
    private static final String HELD = "1.1 open/closed, 1.2 open/open";

    private static CallDriver invited() {
        return new CallDriver().exchange("invite").ueOffers(UE4, UE_AUDIO).in("b");
    }

    private static CallDriver established() {
        return invited().networkAnswers(NET4, NET_AUDIO).confirm();
    }

    private static CallDriver holding() {
        return established().exchange("hold").ueOffers(UE4, UE_AUDIO, "a=sendonly");
    }

    private static CallDriver addingVideo() {
        return established()
                .exchange("video")
                .ueOffers(UE4, UE_AUDIO, UE_VIDEO)
                .networkAnswersProvisionally(NET4, NET_AUDIO, NET_VIDEO);
    }

    private static void assertIgnored(CallDriver call, Consumer<CallDriver> message, String warning) {
        Session before = call.session();
        message.accept(call);
        assertThat(call.session()).isEqualTo(before);
        assertThat(call.requestWarnings()).containsExactly(warning);
    }

    @ParameterizedTest
    @EnumSource
    void aProvisionalAnswerAfterTheFinalOneIsIgnored(Party caller) {
        CallDriver call =
                new CallDriver().exchange("1").offers(caller, UE4, UE_AUDIO).answers(caller.other(), NET4, NET_AUDIO);
        assertIgnored(
                call,
                late -> late.answersProvisionally(caller.other(), ANNOUNCEMENT, NET_AUDIO),
                "the answer is ignored: its exchange already has its final answer");
    }

    @Test
    void aProvisionalAnswerAfterA200WithoutSdpIsIgnored() {
        assertIgnored(
                invited().networkAnswersProvisionally(NET4, NET_AUDIO).confirm(),
                call -> call.networkAnswersProvisionally(ANNOUNCEMENT, NET_AUDIO),
                "the answer is ignored: its exchange already has its final answer");
    }

    @Test
    void anUnmarkedAnswerAfterTheConfirmationIsIgnored() {
        assertIgnored(
                established(),
                call -> call.networkAnswers(ANNOUNCEMENT, NET_AUDIO),
                "the answer is ignored: its exchange already has its final answer");
    }

    @Test
    void anUnmarkedAnswerIsReplacedUntilTheConfirmation() {
        CallDriver call = invited()
                .networkAnswers(ANNOUNCEMENT, NET_AUDIO)
                .networkAnswers(NET4, NET_AUDIO)
                .confirm();
        assertThat(call.components()).isEqualTo(CallDriver.voice().components());
    }

    @Test
    void aFinalAnswerThatItsConfirmationHasOvertakenIsTaken() {
        CallDriver call = invited()
                .networkAnswersProvisionally(ANNOUNCEMENT, NET_AUDIO)
                .confirm()
                .networkAnswers(NET4, NET_AUDIO);
        assertThat(call.components()).isEqualTo(CallDriver.voice().components());
    }

    @Test
    void aProvisionalAnswerOfAForkThatLostIsIgnored() {
        assertIgnored(
                established().in("c"),
                call -> call.networkAnswersProvisionally(ANNOUNCEMENT, NET_AUDIO),
                "the answer is ignored: another fork has given the final answer");
    }

    @Test
    void aRepeated200IsNotTheAnswerToTheNextOffer() {
        CallDriver call = holding();
        assertIgnored(
                call.exchange("invite"),
                late -> late.networkAnswers(NET4, NET_AUDIO),
                "the answer is ignored: it belongs to an earlier exchange");
        assertThat(call.confirm().exchange("hold").rollback().gates()).isEqualTo(TWO_WAY);
    }

    @Test
    void aRepeatedConfirmationDoesNotMakeALaterProvisionalAnswerFirm() {
        CallDriver call = addingVideo();
        assertIgnored(
                call.exchange("invite"),
                CallDriver::confirm,
                "the confirmation is ignored: it belongs to an earlier exchange");
        assertThat(call.exchange("video").rollback().components()).hasSize(1);
    }

    @Test
    void theInvites200ConfirmsTheCallAfterAnUpdate() {
        CallDriver call = invited().networkAnswersProvisionally(NET4, NET_AUDIO);
        call.exchange("update").ueOffers(UE4, UE_AUDIO, "a=sendonly").networkAnswers(NET4, NET_AUDIO);
        assertThat(call.exchange("invite")
                        .networkAnswers(NET4, NET_AUDIO)
                        .confirm()
                        .gates())
                .isEqualTo(HELD);
    }

    @Test
    void theInvites200LeavesAnUpdateWaitingForItsOwnAnswer() {
        CallDriver call = invited().networkAnswersProvisionally(ANNOUNCEMENT, NET_AUDIO);
        call.exchange("update").ueOffers(UE4, UE_AUDIO, "a=sendonly");
        call.exchange("invite").networkAnswers(NET4, NET_AUDIO).confirm();
        assertThat(call.components()).isEqualTo(CallDriver.voice().components());
        assertThat(call.exchange("update").networkAnswers(NET4, NET_AUDIO).gates())
                .isEqualTo(HELD);
    }

    @Test
    void anOfferInThe200IsAnsweredAfterItsConfirmation() {
        CallDriver call = new CallDriver()
                .exchange("1")
                .networkOffers(NET4, NET_AUDIO)
                .confirm()
                .ueAnswers(UE4, UE_AUDIO);
        assertThat(call.gates()).isEqualTo(TWO_WAY);
    }

    @Test
    void aRepeatedRollbackOfAnUpdateDoesNotUndoTheReinviteAroundIt() {
        CallDriver call = addingVideo()
                .exchange("update")
                .ueOffers(UE4, UE_AUDIO, NO_VIDEO)
                .rollback();
        assertIgnored(call, CallDriver::rollback, "the rollback is ignored: its exchange was rolled back");
        assertThat(call.components()).hasSize(2);
        assertThat(call.exchange("video").rollback().components()).hasSize(1);
    }

    @Test
    void nestedRollbacksMayComeOuterFirst() {
        CallDriver call = addingVideo().exchange("update").ueOffers(UE4, UE_AUDIO, NO_VIDEO);
        assertThat(call.exchange("video").rollback().components()).hasSize(1);
        assertThat(call.exchange("update").rollback().requestWarnings()).isEmpty();
    }

    @Test
    void aLateRollbackLeavesTheNextOfferWaiting() {
        CallDriver call = holding().rollback().exchange("again").ueOffers(UE4, UE_AUDIO, "a=sendonly");
        call.exchange("hold").rollback();
        assertThat(call.exchange("again").networkAnswers(NET4, NET_AUDIO).gates())
                .isEqualTo(HELD);
    }

    @Test
    void anAnswerAfterItsRollbackIsIgnored() {
        assertIgnored(
                addingVideo().rollback(),
                call -> call.networkAnswersProvisionally(NET4, NET_AUDIO, NET_VIDEO),
                "the answer is ignored: its exchange was rolled back");
    }

    @Test
    void aFinalAnswerCannotBeRolledBack() {
        assertIgnored(
                holding().networkAnswers(NET4, NET_AUDIO),
                CallDriver::rollback,
                "the rollback is ignored: its exchange can no longer be undone");
    }

    @Test
    void anOfferThatItsRollbackHasOvertakenIsIgnored() {
        assertIgnored(
                established().exchange("slow").rollback(),
                call -> call.ueOffers(UE4, UE_AUDIO, "a=sendonly"),
                "the offer is ignored: its exchange was rolled back");
    }

    @Test
    void aRolledBackFirstOfferDoesNotComeBack() {
        assertIgnored(
                invited().in(null).rollback(),
                call -> call.ueOffers(UE4, UE_AUDIO),
                "the offer is ignored: its exchange was rolled back");
    }

    @Test
    void aRepeatedFirstOfferDoesNotReplaceALaterOne() {
        assertIgnored(
                holding().in(null).exchange("invite"),
                call -> call.ueOffers(UE4, UE_AUDIO),
                "the offer is ignored: its exchange already has an answer");
    }

    @Test
    void aRepeatedFirstOfferDoesNotStartAReleasedSessionAgain() {
        assertIgnored(
                established().release().in(null),
                call -> call.ueOffers(UE4, UE_AUDIO),
                "the offer is ignored: it belongs to the call that was released");
    }

    @Test
    void anotherLabelStartsAReleasedSessionAgain() {
        CallDriver call = established().release().in(null).exchange("retry").ueOffers(UE4, UE_AUDIO);
        assertThat(call.session().state()).isEqualTo(Session.State.OFFERED);
    }

    @Test
    void forksMayUseTheSameLabels() {
        CallDriver call =
                invited().networkAnswers(NET4, NET_AUDIO).in("c").networkAnswersProvisionally(ANNOUNCEMENT, NET_AUDIO);
        call.exchange("2").in("b").ueOffers(UE4, UE_AUDIO, "b=AS:10").networkAnswers(NET4, NET_AUDIO);
        call.in("c").ueOffers(UE4, UE_AUDIO, "b=AS:20").networkAnswers(ANNOUNCEMENT, NET_AUDIO);
        assertThat(call.exchange("invite").confirm().rates()).startsWith("1.1 20000/20000");
    }

    @Test
    void aLongCallKeepsABoundedRecordAndIgnoresAnswersThatItHasForgotten() {
        CallDriver call = established();
        int[] sizes = new int[200];
        for (int i = 0; i < sizes.length; i++) {
            call.exchange("update " + i).ueOffers(UE4, UE_AUDIO).networkAnswers(NET4, NET_AUDIO);
            sizes[i] = call.session().negotiation().toByteArray().length;
        }
        assertThat(sizes[199]).isEqualTo(sizes[40]);
        assertIgnored(
                call.exchange("update 3"),
                late -> late.networkAnswers(ANNOUNCEMENT, NET_AUDIO),
                "the answer is ignored: no recent offer has its exchange");
    }

    @Test
    void anAnswerIsTakenAfterAnOlderReplicaHasDroppedTheLabels() {
        assertThat(holding()
                        .dropAdditions()
                        .networkAnswers(NET4, NET_AUDIO)
                        .confirm()
                        .gates())
                .isEqualTo(HELD);
    }

    @Test
    void aRollbackIsTakenAfterAnOlderReplicaHasDroppedTheLabels() {
        assertThat(addingVideo().dropAdditions().rollback().components()).hasSize(1);
    }

    @Test
    void theNextLabeledOfferIsProtectedAgainAfterThat() {
        CallDriver call = established().dropAdditions().exchange("hold").ueOffers(UE4, UE_AUDIO, "a=sendonly");
        assertIgnored(
                call.exchange("invite"),
                late -> late.networkAnswers(NET4, NET_AUDIO),
                "the answer is ignored: no recent offer has its exchange");
    }
}
