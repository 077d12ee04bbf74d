package io.sluice.adapter.explain;

import static io.sluice.adapter.call.CallDriver.NET4;
import static io.sluice.adapter.call.CallDriver.NET_AUDIO;
import static io.sluice.adapter.call.CallDriver.NOW;
import static io.sluice.adapter.call.CallDriver.UE4;
import static io.sluice.adapter.call.CallDriver.UE_AUDIO;
import static io.sluice.adapter.call.CallDriver.sdp;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.adapter.call.CallDriver;
import io.sluice.adapter.negotiation.Party;
import io.sluice.adapter.policy.PolicySettings;
import io.sluice.go.FlowId;
import io.sluice.go.Octets;
import io.sluice.session.SessionEvent;
import java.util.List;
import org.junit.jupiter.api.Test;

class ExplainerTest {
    private static final Explainer EXPLAINER = new Explainer(PolicySettings.DEFAULT);

    private static String uplinkGate(CallDriver call) {
        return call.explanation()
                .dialogs()
                .get(0)
                .components()
                .get(0)
                .flows()
                .get(0)
                .uplink()
                .gate()
                .rule();
    }

    @Test
    void eachValueNamesItsRuleAndItsSdpLines() {
        Explanation explanation = EXPLAINER.explain(
                Party.UE, sdp(UE4, UE_AUDIO, "a=sendonly", "b=RR:2000"), sdp(NET4, NET_AUDIO, "b=AS:41", "b=RS:600"));
        assertThat(explanation.text())
                .contains("""
                  Flow <1,1>, media, uplink
                    rate 41000 bit/s: the receiver's b=AS, in kbit/s
                        b=AS:41, line 4 of the answer
                    filter udp from any to 198.51.100.20 port 6000: the receiver's address and port
                        c=IN IP4 198.51.100.20, line 2 of the answer
                        m=audio 6000, line 3 of the answer
                    gate open: the sender sends and the receiver receives
                        a=sendonly, line 4 of the offer
                  Flow <1,1>, media, downlink
                    no filter: media has not flowed this way since the component was added
                        a=sendonly, line 4 of the offer
                  Flow <1,2>, rtcp, uplink
                    rate 2600 bit/s: b=RS plus b=RR
                        b=RS:600, line 5 of the answer
                        b=RR:2000, line 5 of the offer
                """)
                .contains("class B: all of the dialog's audio and video is authorized one way only");
    }

    @Test
    void aClosedGateNamesTheFirstRuleThatApplies() {
        CallDriver call =
                new CallDriver().ueOffers(UE4, UE_AUDIO, "a=inactive").in("a").networkAnswers(NET4, NET_AUDIO);
        assertThat(uplinkGate(call)).isEqualTo("gate-early-media-not-given");
        assertThat(uplinkGate(call.earlyMedia("sendonly"))).isEqualTo("gate-early-media-denied");
        assertThat(uplinkGate(call.confirm())).isEqualTo("gate-not-current");
        assertThat(uplinkGate(call.networkAnswers("c=IN IP4 0.0.0.0", NET_AUDIO)))
                .isEqualTo("gate-zero-address");
        assertThat(uplinkGate(call.override(true, null, null))).isEqualTo("gate-override");
        assertThat(uplinkGate(call.release())).isEqualTo("gate-released");
    }

    @Test
    void aRefusalComesWithItsExactCause() {
        SessionEvent.BearerSummary bearer =
                new SessionEvent.BearerSummary("ggsn1", Octets.ofHex("07"), List.of(new FlowId(3, 1)));
        SessionEvent refusal = new SessionEvent(
                SessionEvent.Type.BEARER_REFUSED,
                NOW,
                bearer,
                "noCorrespondingSession",
                "flow <3,1> does not exist",
                null);
        assertThat(EXPLAINER
                        .explain(CallDriver.voice().session().with(refusal), Enforcement.NO_CONNECTIONS)
                        .text())
                .contains("Refused 07 of ggsn1: noCorrespondingSession, flow <3,1> does not exist");
    }
}
