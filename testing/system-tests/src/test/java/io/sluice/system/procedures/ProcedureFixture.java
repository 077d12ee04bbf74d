package io.sluice.system.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.go.Binding;
import io.sluice.go.Decision;
import io.sluice.go.Direction;
import io.sluice.go.Gate;
import io.sluice.go.Refusal;
import io.sluice.session.Labels;
import io.sluice.standalone.client.SampleSdp;
import io.sluice.system.harness.RawGgsn;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.ExtendWith;

/** What the tests of every procedure share: a fresh GGSN, and decisions written as an engineer would read them. */
@ExtendWith(SharedSluiceExtension.class)
abstract class ProcedureFixture {
    private static final int REFUSED_HANDLE = 99;

    final String pep = "ggsn-" + UUID.randomUUID();
    SluiceUnderTest sluice;
    RawGgsn ggsn;

    private final List<RawGgsn> connections = new ArrayList<>();

    @BeforeEach
    void openGgsn(SluiceUnderTest shared) {
        sluice = shared;
        ggsn = connect().open(pep);
        ggsn.negotiate(RawGgsn.UNLIMITED);
    }

    @AfterEach
    void closeGgsns() {
        connections.forEach(RawGgsn::close);
    }

    RawGgsn connect() {
        RawGgsn connection = new RawGgsn(sluice.services.go());
        connections.add(connection);
        return connection;
    }

    RestCall call() {
        return new RestCall(sluice);
    }

    /** A confirmed voice call on this handle. */
    RestCall voiceCall(int handle) {
        return established(handle, RestCall.UE_VOICE, RestCall.NETWORK_VOICE);
    }

    /** A confirmed call with audio and video, both on this handle. */
    RestCall videoCall(int handle) {
        return established(handle, RestCall.UE_VOICE.video(49180, 400), RestCall.NETWORK_VOICE.video(30010, 200));
    }

    RestCall established(int handle, SampleSdp ue, SampleSdp network) {
        RestCall call = call().exchange(ue, network).post("confirm");
        ggsn.activate(handle, call.binding());
        call.expectEvents("bearer-authorized");
        return call;
    }

    /** Moves the clock, once the PDF has read every report sent so far. */
    void elapse(Duration time) {
        ggsn.expectNothing();
        sluice.clock.advance(time);
    }

    void expectRefusal(int handle, Refusal reason, Binding... bindings) {
        assertThat(ggsn.ask(handle, bindings)).isEqualTo(new Decision.Refuse(reason));
        ggsn.report(handle, true);
        ggsn.enforce(handle, Decision.Revoke.class);
        ggsn.delete(handle);
    }

    /** Expects the refusal of a first request, and that the P-CSCF of this call is told its cause. */
    void expectRefusal(RestCall call, Refusal reason, String cause, Binding... bindings) {
        expectRefusal(REFUSED_HANDLE, reason, bindings);
        call.expectRefusalEvent(reason, cause);
    }

    /** Each direction's class and rate, such as "A uplink 43600". */
    static List<String> rates(Decision.Authorize decision) {
        return decision.authorization().directions().stream()
                .map(policy -> policy.qosClass() + " " + Labels.of(policy.direction()) + " " + policy.bitRate())
                .toList();
    }

    /** Each gate's direction, destination port and state, such as "uplink 30000 open". */
    static List<String> gates(Decision.Authorize decision) {
        return decision.authorization().directions().stream()
                .flatMap(policy -> policy.gates().stream().map(gate -> gate(policy.direction(), gate)))
                .toList();
    }

    static List<String> gates(Decision.ChangeGates decision) {
        return decision.changes().stream()
                .map(change -> gate(change.direction(), change.gate()))
                .toList();
    }

    private static String gate(Direction direction, Gate gate) {
        return Labels.of(direction) + " " + gate.filter().destinationPorts().min()
                + (gate.open() ? " open" : " closed");
    }
}
