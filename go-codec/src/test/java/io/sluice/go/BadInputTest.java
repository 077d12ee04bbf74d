package io.sluice.go;

import static io.sluice.go.ErrorCode.BAD_MESSAGE_FORMAT;
import static io.sluice.go.ErrorCode.MANDATORY_CLIENT_SPECIFIC_INFO_MISSING;
import static io.sluice.go.ErrorCode.MANDATORY_COPS_OBJECT_MISSING;
import static io.sluice.go.ErrorCode.UNKNOWN_COPS_OBJECT;
import static io.sluice.go.ErrorCode.UNSUPPORTED_CLIENT_TYPE;
import static io.sluice.testing.CopsHex.BINDING;
import static io.sluice.testing.CopsHex.COMP_LIMITS;
import static io.sluice.testing.CopsHex.CREATE;
import static io.sluice.testing.CopsHex.EVENT;
import static io.sluice.testing.CopsHex.FLOW;
import static io.sluice.testing.CopsHex.GATE_DEC;
import static io.sluice.testing.CopsHex.HANDLE;
import static io.sluice.testing.CopsHex.NULL_PRID;
import static io.sluice.testing.CopsHex.bytes;
import static io.sluice.testing.CopsHex.decision;
import static io.sluice.testing.CopsHex.install;
import static io.sluice.testing.CopsHex.message;
import static io.sluice.testing.CopsHex.object;
import static io.sluice.testing.CopsHex.prid;
import static io.sluice.testing.CopsHex.request;
import static io.sluice.testing.CopsHex.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class BadInputTest {
    private static final String EVENT_ROW = row(EVENT, 1, prid(BINDING, 1));
    private static final String TOKEN = "0401aa";
    private static final byte[] GOOD = GoCodec.encode(SampleMessages.REQUEST);

    private final EmbeddedEndpoint endpoint = new EmbeddedEndpoint();

    @ParameterizedTest
    @CsvSource({
        "2009000000000008, version is 2",
        "1009000000000004, cannot be 4 bytes",
        "100900000000000a, cannot be 10 bytes",
        "1001800900040004, over the limit of 262144",
        "10018009fffffffc, over the limit of 262144"
    })
    void aBadOrOversizeHeaderAloneEndsTheConnection(String header, String cause) {
        GoException fault = endpoint.expectError(bytes(header));

        assertThat(fault).hasMessageContaining(cause);
        assertThat(fault.error()).isEqualTo(BAD_MESSAGE_FORMAT);
        assertThat(fault.handle()).isNull();
        assertThat(endpoint.receive(GOOD)).isEmpty();
    }

    @Test
    void aMessageOfExactlyTheLimitIsRead() {
        String filler = object("0901", "00".repeat(65528));
        byte[] message = message("10090000", filler.repeat(4), object("0901", "00".repeat(4)));

        assertThat(message).hasSize(EmbeddedEndpoint.LIMIT);
        assertThat(endpoint.receive(message)).containsExactly(new GoMessage.KeepAlive());
    }

    static Stream<Arguments> badObjectFramingEndsTheConnection() {
        return Stream.of(
                argumentSet("an object longer than its message", message("10018009", HANDLE, "00100201"), "bad length"),
                argumentSet("an object of length 0", message("10018009", HANDLE, "00000201"), "bad length"),
                argumentSet("two handles", message("10018009", HANDLE, HANDLE), "more than one Handle"),
                argumentSet("an unknown op code", message("100b8009"), "unknown op code 11"));
    }

    @ParameterizedTest
    @MethodSource
    void badObjectFramingEndsTheConnection(byte[] message, String cause) {
        assertConnectionError(message, BAD_MESSAGE_FORMAT, cause);
    }

    static Stream<Arguments> aMessageWithoutItsHandleEndsTheConnection() {
        return Stream.of(
                argumentSet("REQ with no Handle object", message("10018009", CREATE)),
                argumentSet("DRQ with an empty handle", message("10048009", object("0101"))));
    }

    @ParameterizedTest
    @MethodSource
    void aMessageWithoutItsHandleEndsTheConnection(byte[] message) {
        assertConnectionError(message, MANDATORY_COPS_OBJECT_MISSING, "Handle");
    }

    @Test
    void aRequestOfAnotherClientTypeIsUnsupported() {
        GoException fault =
                assertConnectionError(message("10010001", HANDLE, CREATE), UNSUPPORTED_CLIENT_TYPE, "type 1");

        assertThat(fault.clientType()).isEqualTo(1);
    }

    static Stream<Arguments> openAcceptAndCloseNeedTheirObjects() {
        return Stream.of(
                argumentSet("OPN with no PEPID", message("10068009"), MANDATORY_COPS_OBJECT_MISSING, "PEPID"),
                argumentSet("CAT with no KATimer", message("10078009"), MANDATORY_COPS_OBJECT_MISSING, "KATimer"),
                argumentSet("CC with no Error", message("10088009"), MANDATORY_COPS_OBJECT_MISSING, "Error"),
                argumentSet(
                        "OPN whose LastPDPAddr has no port",
                        message("10068009", object("0b01", "61000000"), object("0e01", "c0000201")),
                        BAD_MESSAGE_FORMAT,
                        "8 bytes"),
                argumentSet(
                        "OPN for Go with Integrity-TLS",
                        message("10068009", object("0b01", "61000000"), "0008100200000001"),
                        BAD_MESSAGE_FORMAT,
                        "client type 0"));
    }

    @ParameterizedTest
    @MethodSource
    void openAcceptAndCloseNeedTheirObjects(byte[] message, ErrorCode error, String cause) {
        assertConnectionError(message, error, cause);
    }

    static Stream<Arguments> aPepIdIsPrintableAsciiOfAtMost255Characters() {
        return Stream.of(
                argumentSet("empty", "00000000"),
                argumentSet("with a line feed", "610a6200"),
                argumentSet("with a NUL inside", "61006200"),
                argumentSet("not ASCII", "c3a90000"),
                argumentSet("256 characters", "61".repeat(256) + "00000000"));
    }

    @ParameterizedTest
    @MethodSource
    void aPepIdIsPrintableAsciiOfAtMost255Characters(String pepId) {
        assertConnectionError(message("10068009", object("0b01", pepId)), BAD_MESSAGE_FORMAT, "PEPID");
    }

    @ParameterizedTest
    @ValueSource(strings = {"047f", "0480", "04850000000001", "0484ffffffff", "04", "020101", "050100", "0401aa060181"})
    void badBerCostsThatHandle(String attributes) {
        assertHandleError(request(EVENT_ROW, row(BINDING, 1, attributes)), BAD_MESSAGE_FORMAT, "BER value");
    }

    static Stream<Arguments> aDanglingPridCostsThatHandle() {
        return Stream.of(
                argumentSet(
                        "to a row that is absent",
                        request(EVENT_ROW),
                        "go3gppBindingInfo.1, which is not in the message"),
                argumentSet("to its own row", request(row(EVENT, 1, prid(EVENT, 1))), "does not point at"),
                argumentSet(
                        "to a row of another class",
                        request(row(EVENT, 1, prid(COMP_LIMITS, 1))),
                        "does not point at"));
    }

    @ParameterizedTest
    @MethodSource
    void aDanglingPridCostsThatHandle(byte[] message, String cause) {
        assertHandleError(message, BAD_MESSAGE_FORMAT, cause);
    }

    static Stream<Arguments> aLoopingPridCostsThatHandle() {
        return Stream.of(
                argumentSet(
                        "a binding that follows itself",
                        request(EVENT_ROW, row(BINDING, 1, TOKEN, NULL_PRID, prid(BINDING, 1))),
                        "loops"),
                argumentSet(
                        "4000 flows that lead back to the second",
                        sharingFlows(1, 4000, prid(FLOW, 2)),
                        "loops at go3gppFlowId.2"),
                argumentSet(
                        "a gate decision that follows itself",
                        decision(install(3, row(GATE_DEC, 1, "020101", NULL_PRID, prid(GATE_DEC, 1)))),
                        "loops"));
    }

    @ParameterizedTest
    @MethodSource
    void aLoopingPridCostsThatHandle(byte[] message, String cause) {
        assertHandleError(message, BAD_MESSAGE_FORMAT, cause);
    }

    @Test
    void aFewBindingsMayShareAChainOfFlows() {
        GoMessage modest = GoCodec.decode(sharingFlows(16, 2, NULL_PRID));

        assertThat(((GoMessage.AuthorizationRequest) modest).bindings())
                .hasSize(16)
                .allMatch(b -> b.flows().size() == 2);
    }

    @Test
    void aSharedChainCannotMultiplyAMessage() {
        assertHandleError(sharingFlows(1500, 2000, NULL_PRID), BAD_MESSAGE_FORMAT, "over 32 chains share");
    }

    static Stream<Arguments> rowsMustBePairsOfPridAndEpd() {
        return Stream.of(
                argumentSet("a PRID alone", request(object("0101", prid(EVENT, 1))), "no EPD"),
                argumentSet("an EPD alone", request(object("0301", "420101")), "should be a PRID"),
                argumentSet("a PRID longer than its object", request("00200101"), "bad length"),
                argumentSet("instance 0", request(row(EVENT, 0)), "instance 0"),
                argumentSet("two event rows", request(row(EVENT, 1), row(EVENT, 2)), "more than one"));
    }

    @ParameterizedTest
    @MethodSource
    void rowsMustBePairsOfPridAndEpd(byte[] message, String cause) {
        assertHandleError(message, BAD_MESSAGE_FORMAT, cause);
    }

    @Test
    void aRequestWithNoEventRowIsError5() {
        assertHandleError(
                request(row(BINDING, 1, TOKEN)), MANDATORY_CLIENT_SPECIFIC_INFO_MISSING, "go3gppAuthReqEvent");
    }

    @Test
    void aRequestWithNoContextIsError7() {
        assertHandleError(message("10018009", HANDLE), MANDATORY_COPS_OBJECT_MISSING, "Context");
    }

    @ParameterizedTest
    @ValueSource(strings = {"6301", "0903", "0000"})
    void anUnknownObjectIsError13AndIsNamedInTheSubCode(String kind) {
        GoException fault =
                assertHandleError(message("10018009", object(kind), HANDLE, CREATE), UNKNOWN_COPS_OBJECT, "C-Num");

        assertThat(fault.subCode()).isEqualTo(Integer.parseInt(kind, 16));
    }

    @ParameterizedTest
    @CsvSource({"01, REQUEST", "02, DECISION", "03, REPORT", "04, DELETE"})
    void anErrorSaysWhichOperationWasAtFault(String code, Operation operation) {
        GoException fault =
                assertHandleError(message("10" + code + "8009", HANDLE), MANDATORY_COPS_OBJECT_MISSING, "missing");

        assertThat(fault.operation()).isEqualTo(operation);
    }

    @Test
    void aBadMessageDisturbsNeitherThoseBeforeItNorThoseAfter() {
        List<Object> seen = endpoint.receive(GOOD, request(EVENT_ROW), GOOD, request());

        assertThat(seen).hasSize(4).elements(0, 2).containsOnly(SampleMessages.REQUEST);
        assertThat(seen).elements(1, 3).hasOnlyElementsOfType(GoException.class);
    }

    @Test
    void decodingRefusesLessThanAHeader() {
        assertThatThrownBy(() -> GoCodec.decode(new byte[3]))
                .isInstanceOf(GoException.class)
                .hasMessageContaining("at least 8 bytes");
    }

    @Test
    void decodingRefusesBytesBeyondTheMessage() {
        assertThatThrownBy(() -> GoCodec.decode(Arrays.copyOf(GOOD, 300))).hasMessageContaining("announces 248 bytes");
    }

    /** A request whose bindings all point at one chain of flows, which ends as given. */
    private static byte[] sharingFlows(int bindings, int flows, String end) {
        List<String> objects = new ArrayList<>(List.of(HANDLE, CREATE, object("0902", EVENT_ROW)));
        for (int i = 1; i <= bindings; i++) {
            String next = i < bindings ? prid(BINDING, i + 1) : NULL_PRID;
            objects.add(object("0902", row(BINDING, i, TOKEN, prid(FLOW, 1), next)));
        }
        for (int i = 1; i <= flows; i++) {
            objects.add(object("0902", row(FLOW, i, "4203010001", i < flows ? prid(FLOW, i + 1) : end)));
        }
        return message("10018009", objects.toArray(String[]::new));
    }

    /** Expects an error that ends only its handle, so that the next message is still read. */
    private GoException assertHandleError(byte[] message, ErrorCode error, String cause) {
        GoException fault = assertError(message, error, cause);
        assertThat(fault.handle()).isEqualTo(Handle.of(2));
        assertThat(endpoint.receive(GOOD)).containsExactly(SampleMessages.REQUEST);
        return fault;
    }

    /** Expects an error that names no handle, which ends the connection. */
    private GoException assertConnectionError(byte[] message, ErrorCode error, String cause) {
        GoException fault = assertError(message, error, cause);
        assertThat(fault.handle()).isNull();
        return fault;
    }

    private GoException assertError(byte[] message, ErrorCode error, String cause) {
        GoException fault = endpoint.expectError(message);
        assertThat(fault).hasMessageContaining(cause);
        assertThat(fault.error()).isEqualTo(error);
        return fault;
    }
}
