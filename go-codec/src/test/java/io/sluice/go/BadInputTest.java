package io.sluice.go;

import static io.sluice.go.ErrorCode.BAD_MESSAGE_FORMAT;
import static io.sluice.go.ErrorCode.MANDATORY_CLIENT_SPECIFIC_INFO_MISSING;
import static io.sluice.go.ErrorCode.MANDATORY_COPS_OBJECT_MISSING;
import static io.sluice.go.ErrorCode.UNKNOWN_COPS_OBJECT;
import static io.sluice.go.ErrorCode.UNSUPPORTED_CLIENT_TYPE;
import static io.sluice.go.Hex.BINDING;
import static io.sluice.go.Hex.COMP_LIMITS;
import static io.sluice.go.Hex.CREATE;
import static io.sluice.go.Hex.EVENT;
import static io.sluice.go.Hex.FLOW;
import static io.sluice.go.Hex.GATE_DEC;
import static io.sluice.go.Hex.HANDLE;
import static io.sluice.go.Hex.NULL_PRID;
import static io.sluice.go.Hex.bytes;
import static io.sluice.go.Hex.decision;
import static io.sluice.go.Hex.install;
import static io.sluice.go.Hex.message;
import static io.sluice.go.Hex.object;
import static io.sluice.go.Hex.prid;
import static io.sluice.go.Hex.request;
import static io.sluice.go.Hex.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BadInputTest {
    private static final String EVENT_ROW = row(EVENT, 1, prid(BINDING, 1));
    private static final String TOKEN = "0401aa";
    private static final byte[] GOOD = GoCodec.encode(Samples.REQUEST);

    private final Peer peer = new Peer();

    @ParameterizedTest
    @CsvSource({
        "2009000000000008, version is 2",
        "1009000000000004, cannot be 4 bytes",
        "100900000000000a, cannot be 10 bytes",
        "1001800900040004, over the limit of 262144",
        "10018009fffffffc, over the limit of 262144"
    })
    void aBadOrOversizeHeaderAloneEndsTheConnection(String header, String cause) {
        GoException fault = peer.refuse(bytes(header));

        assertThat(fault).hasMessageContaining(cause);
        assertThat(fault.error()).isEqualTo(BAD_MESSAGE_FORMAT);
        assertThat(fault.handle()).isNull();
        assertThat(peer.receive(GOOD)).isEmpty();
    }

    @Test
    void aMessageOfExactlyTheLimitIsRead() {
        String filler = object("0901", "00".repeat(65528));
        byte[] message = message("10090000", filler.repeat(4), object("0901", "00".repeat(4)));

        assertThat(message).hasSize(Peer.LIMIT);
        assertThat(peer.receive(message)).containsExactly(new GoMessage.KeepAlive());
    }

    @Test
    void badObjectFramingEndsTheConnection() {
        costsTheConnection(message("10018009", HANDLE, "00100201"), BAD_MESSAGE_FORMAT, "bad length");
        costsTheConnection(message("10018009", HANDLE, "00000201"), BAD_MESSAGE_FORMAT, "bad length");
        costsTheConnection(message("10018009", HANDLE, HANDLE), BAD_MESSAGE_FORMAT, "more than one Handle");
        costsTheConnection(message("100b8009"), BAD_MESSAGE_FORMAT, "unknown op code 11");
    }

    @Test
    void aMessageWithoutItsHandleEndsTheConnection() {
        costsTheConnection(message("10018009", CREATE), MANDATORY_COPS_OBJECT_MISSING, "Handle");
        costsTheConnection(message("10048009", object("0101")), MANDATORY_COPS_OBJECT_MISSING, "Handle");
    }

    @Test
    void aRequestOfAnotherClientTypeIsUnsupported() {
        GoException fault = costsTheConnection(message("10010001", HANDLE, CREATE), UNSUPPORTED_CLIENT_TYPE, "type 1");

        assertThat(fault.clientType()).isEqualTo(1);
    }

    @Test
    void openAcceptAndCloseNeedTheirObjects() {
        costsTheConnection(message("10068009"), MANDATORY_COPS_OBJECT_MISSING, "PEPID");
        costsTheConnection(message("10078009"), MANDATORY_COPS_OBJECT_MISSING, "KATimer");
        costsTheConnection(message("10088009"), MANDATORY_COPS_OBJECT_MISSING, "Error");
        costsTheConnection(
                message("10068009", object("0b01", "61000000"), object("0e01", "c0000201")),
                BAD_MESSAGE_FORMAT,
                "8 bytes");
        costsTheConnection(
                message("10068009", object("0b01", "61000000"), "0008100200000001"),
                BAD_MESSAGE_FORMAT,
                "client type 0");
    }

    @Test
    void aPepIdIsPrintableAsciiOfAtMost255Characters() {
        for (String pepId : List.of("00000000", "610a6200", "61006200", "c3a90000", "61".repeat(256) + "00000000")) {
            costsTheConnection(message("10068009", object("0b01", pepId)), BAD_MESSAGE_FORMAT, "PEPID");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"047f", "0480", "04850000000001", "0484ffffffff", "04", "020101", "050100", "0401aa060181"})
    void badBerCostsThatHandle(String attributes) {
        costsTheHandle(request(EVENT_ROW, row(BINDING, 1, attributes)), BAD_MESSAGE_FORMAT, "BER value");
    }

    @Test
    void aDanglingPridCostsThatHandle() {
        costsTheHandle(request(EVENT_ROW), BAD_MESSAGE_FORMAT, "go3gppBindingInfo.1, which is not in the message");
        costsTheHandle(request(row(EVENT, 1, prid(EVENT, 1))), BAD_MESSAGE_FORMAT, "does not point at");
        costsTheHandle(request(row(EVENT, 1, prid(COMP_LIMITS, 1))), BAD_MESSAGE_FORMAT, "does not point at");
    }

    @Test
    void aLoopingPridCostsThatHandle() {
        costsTheHandle(
                request(EVENT_ROW, row(BINDING, 1, TOKEN, NULL_PRID, prid(BINDING, 1))), BAD_MESSAGE_FORMAT, "loops");
        costsTheHandle(sharingFlows(1, 4000, prid(FLOW, 2)), BAD_MESSAGE_FORMAT, "loops at go3gppFlowId.2");
        costsTheHandle(
                decision(install(3, row(GATE_DEC, 1, "020101", NULL_PRID, prid(GATE_DEC, 1)))),
                BAD_MESSAGE_FORMAT,
                "loops");
    }

    @Test
    void aSharedChainCannotMultiplyAMessage() {
        GoMessage modest = GoCodec.decode(sharingFlows(16, 2, NULL_PRID));

        assertThat(((GoMessage.AuthorizationRequest) modest).bindings())
                .hasSize(16)
                .allMatch(b -> b.flows().size() == 2);
        costsTheHandle(sharingFlows(1500, 2000, NULL_PRID), BAD_MESSAGE_FORMAT, "over 32 chains share");
    }

    @Test
    void rowsMustBePairsOfPridAndEpd() {
        costsTheHandle(request(object("0101", prid(EVENT, 1))), BAD_MESSAGE_FORMAT, "no EPD");
        costsTheHandle(request(object("0301", "420101")), BAD_MESSAGE_FORMAT, "should be a PRID");
        costsTheHandle(request("00200101"), BAD_MESSAGE_FORMAT, "bad length");
        costsTheHandle(request(row(EVENT, 0)), BAD_MESSAGE_FORMAT, "instance 0");
        costsTheHandle(request(row(EVENT, 1), row(EVENT, 2)), BAD_MESSAGE_FORMAT, "more than one");
    }

    @Test
    void aRequestWithNoEventRowIsError5() {
        costsTheHandle(request(row(BINDING, 1, TOKEN)), MANDATORY_CLIENT_SPECIFIC_INFO_MISSING, "go3gppAuthReqEvent");
    }

    @Test
    void aRequestWithNoContextIsError7() {
        costsTheHandle(message("10018009", HANDLE), MANDATORY_COPS_OBJECT_MISSING, "Context");
    }

    @ParameterizedTest
    @ValueSource(strings = {"6301", "0903", "0000"})
    void anUnknownObjectIsError13AndIsNamedInTheSubCode(String kind) {
        GoException fault =
                costsTheHandle(message("10018009", object(kind), HANDLE, CREATE), UNKNOWN_COPS_OBJECT, "C-Num");

        assertThat(fault.subCode()).isEqualTo(Integer.parseInt(kind, 16));
    }

    @ParameterizedTest
    @CsvSource({"01, REQUEST", "02, DECISION", "03, REPORT", "04, DELETE"})
    void anErrorSaysWhichOperationWasAtFault(String code, Operation operation) {
        GoException fault =
                costsTheHandle(message("10" + code + "8009", HANDLE), MANDATORY_COPS_OBJECT_MISSING, "missing");

        assertThat(fault.operation()).isEqualTo(operation);
    }

    @Test
    void aBadMessageDisturbsNeitherThoseBeforeItNorThoseAfter() {
        List<Object> seen = peer.receive(GOOD, request(EVENT_ROW), GOOD, request());

        assertThat(seen).hasSize(4).elements(0, 2).containsOnly(Samples.REQUEST);
        assertThat(seen).elements(1, 3).hasOnlyElementsOfType(GoException.class);
    }

    @Test
    void decodingTakesExactlyOneMessage() {
        assertThatThrownBy(() -> GoCodec.decode(new byte[3])).isInstanceOf(GoException.class);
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

    private GoException costsTheHandle(byte[] message, ErrorCode error, String cause) {
        GoException fault = refuse(message, error, cause);
        assertThat(fault.handle()).isEqualTo(Handle.of(2));
        assertThat(peer.receive(GOOD)).containsExactly(Samples.REQUEST);
        return fault;
    }

    private GoException costsTheConnection(byte[] message, ErrorCode error, String cause) {
        GoException fault = refuse(message, error, cause);
        assertThat(fault.handle()).isNull();
        return fault;
    }

    private GoException refuse(byte[] message, ErrorCode error, String cause) {
        GoException fault = peer.refuse(message);
        assertThat(fault).hasMessageContaining(cause);
        assertThat(fault.error()).isEqualTo(error);
        return fault;
    }
}
