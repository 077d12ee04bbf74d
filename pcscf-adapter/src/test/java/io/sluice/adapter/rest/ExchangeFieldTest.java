package io.sluice.adapter.rest;

import static io.sluice.adapter.rest.SessionRoutesTest.ANSWER;
import static io.sluice.adapter.rest.SessionRoutesTest.OFFER;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.adapter.rest.TestAdapter.Reply;
import java.util.UUID;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The field {@code exchange} reaches the rules from each route that takes it, and their verdict reaches the reply. */
class ExchangeFieldTest {
    private final TestAdapter adapter = TestAdapter.shared();
    private final String id = UUID.randomUUID().toString();

    @ParameterizedTest
    @CsvSource({"offer, ue, offer", "answer, network, answer", "confirm, ue, confirmation", "rollback, ue, rollback"})
    void aMessageOfAnEarlierExchangeChangesNothingAndSaysSo(String route, String from, String name) {
        negotiate(1, ANSWER);
        Reply held = negotiate(2, ANSWER + "a=inactive\r\n");

        Reply late = adapter.post(id + "/" + route + "?exchange=1", "from", from, "sdp", ANSWER);

        assertThat(late.status()).isEqualTo(200);
        assertThat(late.at("/components")).isEqualTo(held.at("/components"));
        assertThat(late.at("/warnings"))
                .isEqualTo("[\"the " + name + " is ignored: it belongs to an earlier exchange\"]");
    }

    private Reply negotiate(int exchange, String answer) {
        adapter.post(id + "/offer", "from", "ue", "sdp", OFFER, "exchange", exchange);
        adapter.post(id + "/answer", "from", "network", "sdp", answer, "exchange", exchange);
        Reply confirmed = adapter.post(id + "/confirm", "exchange", exchange);
        assertThat(confirmed.at("/warnings")).isEqualTo("[]");
        return confirmed;
    }
}
