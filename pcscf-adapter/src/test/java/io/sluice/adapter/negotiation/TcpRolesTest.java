package io.sluice.adapter.negotiation;

import static io.sluice.adapter.call.CallDriver.NET4;
import static io.sluice.adapter.call.CallDriver.UE4;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.adapter.call.CallDriver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TcpRolesTest {
    private static final String UE_CHAT = "m=message 2855 TCP/MSRP *";
    private static final String NET_CHAT = "m=message 7394 TCP/MSRP *";

    /** The UE has connected, and now the network offers. Each cell has further lines of the component. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        ''                                    | ''                                    | true
        a=setup:actpass;a=connection:existing | a=setup:passive;a=connection:existing | true
        a=setup:actpass                       | a=setup:active                        | true
        a=connection:new                      | ''                                    | false
        a=connection:existing                 | a=connection:new                      | false
        a=setup:active                        | a=setup:passive                       | false
        c=IN IP4 198.51.100.21                | ''                                    | false
        ''                                    | c=IN IP4 192.0.2.11                   | false
        c=IN IP4 0.0.0.0                      | ''                                    | true
        """)
    void rolesStayUntilAnEndMovesOrAsksForANewConnection(String offer, String answer, boolean stay) {
        CallDriver call = chat().networkOffers(NET4, NET_CHAT, offer.replace(';', '\n'))
                .ueAnswers(UE4, UE_CHAT, answer.replace(';', '\n'));
        assertThat(ueIsActive(call)).isEqualTo(stay);
    }

    @Test
    void aNewPortIsANewConnection() {
        assertThat(ueIsActive(
                        chat().networkOffers(NET4, "m=message 7395 TCP/MSRP *").ueAnswers(UE4, UE_CHAT)))
                .isFalse();
    }

    @Test
    void rolesOutlastManyRefreshes() {
        CallDriver call = chat();
        for (int i = 0; i < 3; i++) {
            assertThat(ueIsActive(call.networkOffers(NET4, NET_CHAT).ueAnswers(UE4, UE_CHAT)))
                    .isTrue();
        }
    }

    @Test
    void anSdpThatIsSentAgainDoesNotAskForANewConnectionAgain() {
        String[] ue = {"o=- 5 1 IN IP4 192.0.2.10", UE4, UE_CHAT, "a=connection:new"};
        String[] network = {"o=- 9 1 IN IP4 198.51.100.20", NET4, NET_CHAT, "a=connection:new"};
        CallDriver call = new CallDriver().ueOffers(ue).networkAnswers(network).confirm();
        assertThat(ueIsActive(call.networkOffers(network).ueAnswers(ue))).isTrue();

        network[0] = "o=- 9 2 IN IP4 198.51.100.20";
        assertThat(ueIsActive(call.networkOffers(network).ueAnswers(ue))).isFalse();
    }

    @Test
    void aRollbackRestoresTheRoles() {
        CallDriver call =
                chat().networkOffers(NET4, NET_CHAT, "a=connection:new").answersProvisionally(Party.UE, UE4, UE_CHAT);
        assertThat(ueIsActive(call)).isFalse();
        assertThat(ueIsActive(call.rollback())).isTrue();
    }

    private static CallDriver chat() {
        return new CallDriver()
                .ueOffers(UE4, UE_CHAT)
                .networkAnswers(NET4, NET_CHAT)
                .confirm();
    }

    private static boolean ueIsActive(CallDriver call) {
        boolean active = call.downlinkFilters().get(0).endsWith("any port");
        assertThat(call.uplinkFilters().get(0).endsWith("any port")).isNotEqualTo(active);
        return active;
    }
}
