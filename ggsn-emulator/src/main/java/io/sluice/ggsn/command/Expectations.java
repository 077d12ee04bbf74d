package io.sluice.ggsn.command;

import io.sluice.ggsn.Ending;
import io.sluice.ggsn.Packet;
import io.sluice.ggsn.PdpContext;
import io.sluice.ggsn.RejectedException;
import io.sluice.ggsn.Rejection;
import io.sluice.go.Direction;
import io.sluice.go.QosClass;
import java.util.List;
import java.util.stream.Stream;

/** The steps that compare what the GGSN has with what a scenario says it should. */
final class Expectations {
    private Expectations() {}

    /** Something about the GGSN, in the words that a scenario uses for it. */
    interface Observation {
        String of(Emulation emulation) throws Step.Failed;
    }

    /** Expects the rejection of the step before it. */
    record Rejected(String name, int code) implements Step {
        @Override
        public void run(Emulation emulation) throws Failed {
            RejectedException rejection = emulation.rejection(name);
            if (rejection == null || rejection.code() != code) {
                throw new Failed("expected error " + code + ", found "
                        + (rejection == null ? "no rejection" : rejection.getMessage()));
            }
        }
    }

    static Step read(String name, Words words) {
        String what = words.next("what to expect");
        return switch (what) {
            case "active" -> eventually("active", run -> Display.state(run.context(name)));
            case "ended" ->
                words.hasNext()
                        ? eventually(
                                Display.ended(Values.constant(Ending.class, words.next("the reason"))),
                                run -> Display.state(run.context(name)))
                        : eventually("ended", run -> run.context(name).isActive() ? "active" : "ended");
            case "rejected" -> rejected(name, Values.number(words.next("the error code")));
            case "icid" -> icid(name, words.next("the ICID"));
            case "authorized" ->
                eventually(
                        Values.constant(QosClass.class, words.next("the QoS class")) + " "
                                + Values.rates(words.next("UP/DOWN")),
                        run -> Display.qos(run.authorized(name).authorization()));
            case "negotiated" ->
                eventually(
                        Values.spell(Values.qos(words.next("the QoS"))),
                        run -> Values.spell(run.context(name).negotiatedQos()));
            case "open-gates" ->
                eventually(
                        Values.number(words.next("the count")) + " open",
                        run -> openGates(run.authorized(name)) + " open");
            case "passes" -> packet("a packet that passes", name, words.direction(), words.packet());
            case "drops" -> packet("a dropped packet", name, words.direction(), words.packet());
            default -> throw Values.isNot(what, "something to expect; 'help' lists them");
        };
    }

    static Step route(String name, Packet packet) {
        return eventually(name, run -> run.route(packet));
    }

    private static Step rejected(String name, int code) {
        if (Stream.of(Rejection.values()).noneMatch(rejection -> rejection.code() == code)) {
            throw Values.isNot(Integer.toString(code), "an error code from 1 to 7");
        }
        return new Rejected(name, code);
    }

    private static Step icid(String name, String icid) {
        return eventually(icid, run -> {
            List<String> icids = run.authorized(name).icids();
            return icids.contains(icid) ? icid : icids.toString();
        });
    }

    private static Step packet(String expected, String name, Direction direction, Packet packet) {
        return eventually(
                expected,
                run -> run.context(name).passes(direction, packet) ? "a packet that passes" : "a dropped packet");
    }

    private static long openGates(PdpContext context) {
        return context.authorization().directions().stream()
                .flatMap(policy -> policy.gates().stream())
                .filter(gate -> gate.open() && context.isActive())
                .count();
    }

    private static Step eventually(String expected, Observation observation) {
        return run -> run.waitFor(expected, observation);
    }
}
