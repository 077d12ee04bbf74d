package io.sluice.adapter.negotiation;

import static io.sluice.adapter.call.CallDriver.NET4;
import static io.sluice.adapter.call.CallDriver.NET_AUDIO;
import static io.sluice.adapter.call.CallDriver.NET_VIDEO;
import static io.sluice.adapter.call.CallDriver.UE4;
import static io.sluice.adapter.call.CallDriver.UE_AUDIO;
import static io.sluice.adapter.call.CallDriver.UE_VIDEO;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sluice.adapter.call.CallDriver;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ForkingTest {
    private static CallDriver answer(CallDriver call, String tag, int host, int kilobits) {
        return call.in(tag).networkAnswers("c=IN IP4 198.51.100." + host, NET_AUDIO, "b=AS:" + kilobits);
    }

    private static CallDriver forked() {
        return answer(answer(new CallDriver().ueOffers(UE4, UE_AUDIO), "a", 1, 10), "b", 2, 30);
    }

    @Test
    void forksOfTenThirtyAndTwentyGetTheHighestRateUntilOneIsConfirmed() {
        CallDriver call = new CallDriver().ueOffers(UE4, UE_AUDIO);
        assertThat(answer(call, "a", 1, 10).rates()).startsWith("1.1 10000/10000");
        assertThat(answer(call, "b", 2, 30).rates()).startsWith("1.1 30000/30000");
        assertThat(answer(call, "c", 3, 20).rates()).startsWith("1.1 30000/30000");
        assertThat(call.uplinkFilters()).hasSize(6);
        assertThat(call.downlinkFilters()).hasSize(2);
        assertThat(call.confirm().rates()).startsWith("1.1 20000/20000");
        assertThat(call.uplinkFilters()).hasSize(2).allMatch(filter -> filter.contains("198.51.100.3"));
    }

    @Test
    void eachDialogInheritsTheFirstOfferAndThenKeepsItsOwn() {
        CallDriver call =
                forked().in("a").ueOffers(UE4, "m=audio 5000 RTP/AVP 0").networkAnswers(NET4, NET_AUDIO);
        assertThat(call.downlinkFilters()).hasSize(4);
        assertThat(answer(call, "c", 3, 20).confirm().downlinkFilters())
                .allMatch(filter -> filter.contains("port 400"));
    }

    @Test
    void anEndedDialogStopsCountingAndStaysEnded() {
        CallDriver call = forked().endDialog().endDialog();
        assertThat(call.rates()).startsWith("1.1 10000/10000");
        assertThatThrownBy(() -> answer(call, "b", 2, 30)).hasMessage("dialog 'b' has ended");
    }

    @Test
    void withNoAnsweredDialogLeftTheComponentsStayClosed() {
        CallDriver call = answer(new CallDriver().ueOffers(UE4, UE_AUDIO), "a", 1, 10)
                .earlyMedia("sendrecv")
                .endDialog();
        assertThat(call.session().media().answered()).isFalse();
        assertThat(call.gates()).isEqualTo("1.1 closed/closed, 1.2 closed/closed");
        assertThat(answer(call, "forwarded", 2, 20).component(1).generation()).isZero();
    }

    @Test
    void confirmationMayComeBeforeTheAnswer() {
        CallDriver call =
                new CallDriver().networkOffers(NET4, NET_AUDIO).in("a").confirm();
        assertThat(call.session().media().answered()).isFalse();
        assertThat(call.ueAnswers(UE4, UE_AUDIO).components())
                .isEqualTo(CallDriver.voice().components());
    }

    @Test
    void afterAForkARequestMustNameItsDialog() {
        assertThatThrownBy(() -> forked().in(null).confirm()).hasMessageContaining("'dialog' must name one");
    }

    @Test
    void afterAForkARepeatOfTheFirstOfferNeedsNoDialog() {
        assertThat(forked().in(null).ueOffers(UE4, UE_AUDIO).components()).isEqualTo(forked().components());
    }

    @Test
    void onceADialogIsConfirmedAnotherIsRefusedAndItsByeIgnored() {
        CallDriver call = forked().confirm().in("a");
        assertThatThrownBy(call::confirm).hasMessage("dialog 'b' is confirmed, so dialog 'a' has lost");
        assertThat(call.release().session().isReleased()).isFalse();
        assertThat(call.in("b").release().session().isReleased()).isTrue();
    }

    @Test
    void anUnnamedDialogTakesTheFirstNameUsed() {
        CallDriver call = new CallDriver()
                .ueOffers(UE4, UE_AUDIO)
                .networkAnswers(NET4, NET_AUDIO)
                .in("a")
                .confirm();
        assertThat(call.components()).isEqualTo(CallDriver.voice().components());
    }

    @Test
    void aComponentThatTwoForksAddIsOneComponent() {
        CallDriver call = forked();
        for (String tag : List.of("a", "b")) {
            call.in(tag).ueOffers(UE4, UE_AUDIO, UE_VIDEO).networkAnswers(NET4, NET_AUDIO, NET_VIDEO);
        }
        int generation = call.component(2).generation();
        assertThat(call.confirm().component(2).generation()).isEqualTo(generation);
    }

    @Test
    void theSeventeenthEarlyDialogIsRefused() {
        CallDriver call = new CallDriver().ueOffers(UE4, UE_AUDIO);
        IntStream.rangeClosed(1, 16).forEach(fork -> answer(call, "fork" + fork, fork, 10));
        assertThatThrownBy(() -> answer(call, "one-more", 17, 10)).hasMessageContaining("too many dialogs");
        assertThat(answer(call.in("fork1").endDialog(), "one-more", 17, 10).uplinkFilters())
                .hasSize(32);
    }
}
