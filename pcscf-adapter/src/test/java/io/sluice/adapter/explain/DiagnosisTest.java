package io.sluice.adapter.explain;

import static io.sluice.adapter.call.CallDriver.NET4;
import static io.sluice.adapter.call.CallDriver.NET_AUDIO;
import static io.sluice.adapter.call.CallDriver.UE4;
import static io.sluice.adapter.call.CallDriver.UE_AUDIO;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.adapter.call.CallDriver;
import io.sluice.adapter.policy.PolicySettings;
import io.sluice.session.Bearer;
import io.sluice.session.ConnectionId;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DiagnosisTest {

    private final CallDriver call = CallDriver.voice().change(session -> session.with(bearer(Bearer.State.ACTIVE)));

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        500 | 500 | 0  | Media passes as agreed.
        500 | 2   | 0  | Nothing arrives from the far end.
        0   | 500 | 0  | The UE sends nothing.
        0   | 0   | 0  | The UE sends nothing, and nothing arrives from the far end.
        500 | 500 | 90 | Packets from the UE are over the rate, and are dropped.
        """)
    void theCountsSayWhichWayIsMute(long up, long down, long policed, String finding) {
        CallTraffic traffic = new CallTraffic(
                new CallTraffic.DirectionTraffic(up, 0, 0, policed), new CallTraffic.DirectionTraffic(down, 0, 0, 0));

        assertThat(diagnose(traffic)).isEqualTo(new Diagnosis(finding, !finding.startsWith("Media")));
        call.release();
        assertThat(diagnose(traffic).text()).as("after the call").isEqualTo(finding);
    }

    @Test
    void aCallThatNeverHadABearerIsNotSaidToHaveHadOpenGates() {
        call.change(session -> session.without(session.bearers().get(0), CallDriver.NOW))
                .release();

        assertThat(diagnose(null)).isEqualTo(new Diagnosis("No GGSN has set up a bearer for the call.", true));
    }

    @Test
    void aHoldIsNamedAndIsNoTrouble() {
        call.ueOffers(UE4, UE_AUDIO, "a=sendonly").networkAnswers(NET4, NET_AUDIO, "a=recvonly");

        assertThat(diagnose(CallTraffic.NONE))
                .isEqualTo(new Diagnosis(
                        "The gate to the UE is closed because of a hold: a=recvonly from the far end, a=sendonly from the UE.",
                        false));
    }

    @Test
    void whatTheGgsnDidComesFirst() {
        call.change(session -> session.with(bearer(Bearer.State.LOST)));
        assertThat(diagnose(null).text()).startsWith("The UE sends nothing");
        call.change(session -> session.with(bearer(Bearer.State.ACTIVE).with(Bearer.LastDecision.FAILED)));
        assertThat(diagnose(CallTraffic.NONE))
                .isEqualTo(new Diagnosis("The GGSN did not carry out the decision.", true));
    }

    @Test
    void anExplanationUnderOtherSettingsSaysSo() {
        PolicySettings usual = PolicySettings.DEFAULT;
        Explainer changed = new Explainer(new PolicySettings(
                usual.defaultRates().replaceAll((media, rate) -> 2 * rate),
                usual.classes(),
                usual.streamingClass(),
                usual.earlyMedia(),
                usual.ipv6Source()));

        assertThat(changed.explain(call.session(), Enforcement.NO_CONNECTIONS).warnings())
                .singleElement()
                .asString()
                .contains("the settings have changed");
        assertThat(call.explanation().warnings()).isEmpty();
    }

    private Diagnosis diagnose(CallTraffic traffic) {
        return new Explainer(PolicySettings.DEFAULT)
                .diagnose(call.session(), new Enforcement(Set.of(new ConnectionId("ggsn", 1))), traffic);
    }

    private static Bearer bearer(Bearer.State state) {
        return CallDriver.voiceBearer().withState(state, null);
    }
}
