package io.sluice.adapter.rest;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class ApiDescriptionTest {
    private static final JsonNode API = TestAdapter.shared().get("/v3/api-docs").json();

    @Test
    void aRequestsRequiredFieldsAreThoseThatItIsRefusedWithout() {
        String body = "/paths/~1v1~1sessions~1{id}~1offer/post/requestBody/content/application~1json/schema";

        assertThat(words(body + "/required")).containsExactlyInAnyOrder("from", "sdp");
    }

    @ParameterizedTest
    @CsvSource({
        "SessionView, id state token components groups bearers warnings",
        "FilterView, protocol source destination gate",
        "EventView, id type session time",
        "FindingLong, rule because lines",
        "SessionList, sessions"
    })
    void aResponseMarksItsRequiredFields(String schema, String fields) {
        assertThat(words("/components/schemas/" + schema + "/required")).containsExactlyInAnyOrder(fields.split(" "));
    }

    @ParameterizedTest
    @CsvSource({
        "SessionView, state, offered early confirmed released",
        "SessionSummary, state, offered early confirmed released",
        "BearerView, state, pending active lost revoked",
        "ComponentView, qosClass, A B C D E F",
        "FilterView, gate, open closed"
    })
    void aResponseListsTheValuesOfItsEnums(String schema, String field, String values) {
        assertThat(words("/components/schemas/" + schema + "/properties/" + field + "/enum"))
                .containsExactly(values.split(" "));
    }

    private static List<String> words(String pointer) {
        return API.at(pointer).valueStream().map(JsonNode::stringValue).toList();
    }
}
