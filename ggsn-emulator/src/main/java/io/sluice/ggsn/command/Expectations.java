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

    /** Reads one fact about the GGSN, in the words that a scenario uses for that fact. */
    interface Observation {
        String of(StepRunner runner) throws ScenarioStep.Failed;
    }

    /** Expects that the previous step was rejected with this code. */
    record Rejected(String name, int code) implements ScenarioStep {
        @Override
        public void run(StepRunner runner) throws Failed {
            RejectedException rejection = runner.rejection(name);
            if (rejection == null || rejection.code() != code) {
                throw new Failed("expected error " + code + ", found "
                        + (rejection == null ? "no rejection" : rejection.getMessage()));
            }
        }
    }

    static ScenarioStep read(String name, LineScanner scanner) {
        String what = scanner.next("what to expect");
        return switch (what) {
            case "active" -> eventually("active", runner -> ContextFormatter.state(runner.context(name)));
            case "ended" ->
                scanner.hasNext()
                        ? eventually(
                                ContextFormatter.ended(ValueSyntax.constant(Ending.class, scanner.next("the reason"))),
                                runner -> ContextFormatter.state(runner.context(name)))
                        : eventually("ended", runner -> runner.context(name).isActive() ? "active" : "ended");
            case "rejected" -> rejected(name, ValueSyntax.number(scanner.next("the error code")));
            case "icid" -> icid(name, scanner.next("the ICID"));
            case "authorized" ->
                eventually(
                        ValueSyntax.constant(QosClass.class, scanner.next("the QoS class")) + " "
                                + ValueSyntax.rates(scanner.next("UP/DOWN")),
                        runner -> ContextFormatter.qos(runner.authorized(name).authorization()));
            case "negotiated" ->
                eventually(
                        ValueSyntax.format(ValueSyntax.qos(scanner.next("the QoS"))),
                        runner -> ValueSyntax.format(runner.context(name).negotiatedQos()));
            case "open-gates" ->
                eventually(
                        ValueSyntax.number(scanner.next("the count")) + " open",
                        runner -> openGates(runner.authorized(name)) + " open");
            case "passes" -> packet("a packet that passes", name, scanner.direction(), scanner.packet());
            case "drops" -> packet("a dropped packet", name, scanner.direction(), scanner.packet());
            default -> throw ValueSyntax.invalid(what, "something to expect; 'help' lists them");
        };
    }

    static ScenarioStep route(String name, Packet packet) {
        return eventually(name, runner -> runner.route(packet));
    }

    private static ScenarioStep rejected(String name, int code) {
        if (Stream.of(Rejection.values()).noneMatch(rejection -> rejection.code() == code)) {
            throw ValueSyntax.invalid(Integer.toString(code), "an error code from 1 to 7");
        }
        return new Rejected(name, code);
    }

    private static ScenarioStep icid(String name, String icid) {
        return eventually(icid, runner -> {
            List<String> icids = runner.authorized(name).icids();
            return icids.contains(icid) ? icid : icids.toString();
        });
    }

    private static ScenarioStep packet(String expected, String name, Direction direction, Packet packet) {
        return eventually(
                expected,
                runner -> runner.context(name).passes(direction, packet) ? "a packet that passes" : "a dropped packet");
    }

    private static long openGates(PdpContext context) {
        return context.authorization().directions().stream()
                .flatMap(policy -> policy.gates().stream())
                .filter(gate -> gate.open() && context.isActive())
                .count();
    }

    private static ScenarioStep eventually(String expected, Observation observation) {
        return runner -> runner.waitFor(expected, observation);
    }
}
