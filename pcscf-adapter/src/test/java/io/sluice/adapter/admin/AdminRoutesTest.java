package io.sluice.adapter.admin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import io.sluice.adapter.rest.TestAdapter;
import io.sluice.adapter.rest.TestAdapter.Reply;
import io.sluice.session.ConnectedGgsn;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

class AdminRoutesTest {
    private final TestAdapter adapter = TestAdapter.shared();
    private final SessionFixture sessions = new SessionFixture(adapter);

    @Test
    void pagesListEverySessionOnceNewestFirst() {
        IntStream.range(0, 7).forEach(i -> createInNextMillisecond("paged" + i, "paged"));

        List<String> listed = new ArrayList<>();
        Reply page = adapter.get("/v1/sessions?limit=3");
        assertThat(ids(page)).containsExactly("paged6", "paged5", "paged4");
        for (; page.json().has("next"); page = adapter.get("/v1/sessions?limit=3&after=" + page.at("/next"))) {
            listed.addAll(ids(page));
        }
        listed.addAll(ids(page));

        assertThat(listed)
                .doesNotHaveDuplicates()
                .startsWith("paged6", "paged5", "paged4", "paged3", "paged2", "paged1", "paged0");
    }

    @Test
    void aCallIdFindsBothSidesOfACallAndAnIcidItsOwn() {
        String callId = "a84b+4c76&e<6>@host";
        createInNextMillisecond("caller", callId);
        String token = createInNextMillisecond("callee", callId);

        assertThat(ids(adapter.get("/v1/sessions?callId=" + SessionFixture.urlEncode(callId))))
                .containsExactly("callee", "caller");
        assertThat(ids(adapter.get("/v1/sessions?callId=a84b"))).isEmpty();
        Reply found = adapter.get("/v1/sessions?icid=icid-callee");
        assertThat(ids(found)).containsExactly("callee");
        assertThat(found.at("/sessions/0/callId")).isEqualTo(callId);
        assertThat(found.at("/sessions/0/state")).isEqualTo("early");
        assertThat(found.at("/sessions/0/media")).isEqualTo("[\"audio\"]");
        assertThat(found.response().body()).doesNotContain(token);
    }

    static Stream<Arguments> aTokenFindsItsSessionInAnyForm() {
        return Stream.of(
                argumentSet("as issued", "by-token", UnaryOperator.<String>identity()),
                argumentSet("with its length field", "by-long-token", (UnaryOperator<String>)
                        token -> "%04x".formatted(2 + token.length() / 2) + token),
                argumentSet("in upper case", "by-upper-token", (UnaryOperator<String>)
                        token -> token.toUpperCase(Locale.ROOT)));
    }

    @ParameterizedTest
    @MethodSource
    void aTokenFindsItsSessionInAnyForm(String id, UnaryOperator<String> form) {
        String token = sessions.offerAndAnswer(id, "c", "i");

        assertThat(ids(adapter.get("/v1/sessions?token=" + form.apply(token)))).containsExactly(id);
    }

    @Test
    void theTokenOfAnEarlierSessionOfTheSameIdFindsNothing() {
        String old = sessions.offerAndAnswer("reused", "c", "i");
        sessions.post("reused/release", "");
        sessions.offerAndAnswer("reused", "c", "i");

        assertThat(adapter.get("/v1/sessions?token=" + old).response().body()).isEqualTo("{\"sessions\":[]}");
    }

    @ParameterizedTest
    @CsvSource({
        "limit=0, limit must be 1 to 200",
        "limit=201, limit must be 1 to 200",
        "limit=many, limit",
        "after=xyz, after must be",
        "token=xyz, hex",
        "token=00050000, AUTH_SESSION",
        "callid=a, unknown parameter",
        "callId=a&icid=b, only one of",
        "callId=a&callId=b, only one of"
    })
    void aBadQueryGetsAProblemThatNamesTheCause(String query, String cause) {
        Reply reply = adapter.get("/v1/sessions?" + query);

        assertThat(reply.status()).isEqualTo(400);
        assertThat(reply.header("Content-Type")).isEqualTo("application/problem+json");
        assertThat(reply.at("/detail")).contains(cause);
    }

    @Test
    void connectedGgsnsAreListedWithTheLimitsTheyStated() {
        Instant connected = Instant.parse("2020-01-01T00:00:00Z");
        sessions.connectGgsn(
                new ConnectedGgsn("ggsn1", "192.0.2.77", connected, "Model 7", 4, 16, 0), Duration.ofDays(100_000));
        sessions.connectGgsn(new ConnectedGgsn("gone", "192.0.2.78", connected, "", 0, 0, 0), Duration.ofSeconds(1));

        assertThat(adapter.get("/v1/ggsns").response().body()).isEqualTo("""
                {"ggsns":[{"pep":"ggsn1","address":"192.0.2.77","connected":"2020-01-01T00:00:00Z","device":"Model 7",\
                "capabilities":{"maxBindings":4,"maxFlows":16}}]}""");
    }

    @Test
    void theOpenApiDocumentHasTheAdminRoutesAndNotTheConsole() {
        JsonNode api = adapter.get("/v3/api-docs").json();

        assertThat(api.at("/paths/~1v1~1sessions/get/parameters").findValuesAsString("name"))
                .containsExactly("callId", "icid", "token", "ue", "party", "after", "limit");
        assertThat(api.at("/paths/~1v1~1ggsns/get/responses/200/content/application~1json")
                        .toString())
                .contains("GgsnList");
        assertThat(api.get("paths").propertyNames()).noneMatch(path -> path.contains("console"));
    }

    /** Waits for the clock to tick first, because the list orders sessions by their millisecond of creation. */
    private String createInNextMillisecond(String id, String callId) {
        Instant before = sessions.now();
        await().pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(1))
                .until(() -> sessions.now().isAfter(before));
        return sessions.offerAndAnswer(id, callId, "icid-" + id);
    }

    private static List<String> ids(Reply reply) {
        return reply.json().required("sessions").findValuesAsString("id");
    }
}
