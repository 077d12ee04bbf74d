package io.sluice.ggsn.command;

import io.sluice.ggsn.Packet;
import io.sluice.ggsn.PdpContext;
import io.sluice.go.Binding;
import io.sluice.go.Direction;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns lines into steps. A line that cannot be read is an {@link IllegalArgumentException}. */
final class StepReader {
    static final String HELP = """
            Steps:
              connect PDF | reconnect PDF | use-key ID
              activate NAME [token=HEX flows=1.1,1.2]... [qos=QOS] [tft=udp:UE:PORT]...
              modify NAME   the same; bindings and TFT stay unless given, or no-bindings
              deactivate NAME | lose-radio NAME | recover-radio NAME | fail-next NAME
              late-report NAME TIME | burst PDF
              show [NAME] | probe NAME uplink|downlink PACKET | route PACKET
              wait TIME | say TEXT | help | quit
              expect NAME active | ended [REASON] | rejected CODE | icid TEXT
              expect NAME authorized CLASS UP/DOWN | negotiated QOS | open-gates N
              expect NAME passes|drops uplink|downlink PACKET
              expect-route NAME|none PACKET
            QOS is conversational:64000/64000, in bit/s up and down.
            PACKET is udp|tcp SOURCE:PORT DESTINATION:PORT.""";

    private static final Pattern VARIABLE = Pattern.compile("\\$\\{([^}]*)}");

    private final Map<String, String> variables;
    private final Set<String> names = new HashSet<>();

    StepReader(Map<String, String> variables) {
        this.variables = variables;
    }

    /** A line without its comment, the byte-order mark of a first line, and the space around it. */
    static String trim(String line) {
        return line.replaceFirst("^\uFEFF", "").replaceFirst("(^|\\s)#.*", "").strip();
    }

    ScenarioStep read(String line) {
        LineScanner scanner = new LineScanner(
                VARIABLE.matcher(line).replaceAll(found -> Matcher.quoteReplacement(value(found.group(1)))));
        ScenarioStep step = step(scanner.next("the step"), scanner);
        scanner.requireEnd();
        return step;
    }

    private String value(String variable) {
        String value = variables.get(variable);
        if (value == null) {
            throw new IllegalArgumentException("${" + variable + "} has no value: give --set " + variable + "=VALUE");
        }
        return value;
    }

    private ScenarioStep step(String verb, LineScanner scanner) {
        return switch (verb) {
            case "connect" ->
                with(scanner.next("the PDF's name"), (runner, pdf) -> runner.await(runner.ggsn.connect(pdf)));
            case "reconnect" ->
                with(scanner.next("the PDF's name"), (runner, pdf) -> runner.await(runner.ggsn.reconnect(pdf)));
            case "use-key" -> with(ValueSyntax.number(scanner.next("the key's id")), StepRunner::useKey);
            case "activate" -> activate(scanner);
            case "modify" -> modify(name(scanner), RequestArguments.read(scanner));
            case "deactivate" -> onContext(scanner, PdpContext::deactivate);
            case "lose-radio" -> onContext(scanner, PdpContext::loseRadio);
            case "recover-radio" -> onContext(scanner, PdpContext::recoverRadio);
            case "fail-next" ->
                with(name(scanner), (runner, name) -> runner.authorized(name).failNextDecision());
            case "late-report" -> lateReport(name(scanner), ValueSyntax.duration(scanner.next("the delay")));
            case "burst" ->
                with(
                        scanner.next("the PDF's name"),
                        (runner, pdf) -> runner.await(runner.ggsn.burstNextSynchronization(pdf)));
            case "show" -> scanner.hasNext() ? with(name(scanner), StepRunner::show) : StepRunner::showAll;
            case "probe" -> probe(name(scanner), scanner.direction(), scanner.packet());
            case "route" ->
                with(scanner.packet(), (runner, packet) -> runner.print("  routed to " + runner.route(packet)));
            case "wait" ->
                with(ValueSyntax.duration(scanner.next("the time")), (runner, time) -> Thread.sleep(time.toMillis()));
            case "say" -> with(scanner.rest(), (runner, text) -> runner.print("  " + text));
            case "help" -> runner -> HELP.lines().forEach(runner::print);
            case "expect" -> Expectations.read(name(scanner), scanner);
            case "expect-route" ->
                Expectations.route(known(scanner.next("the context's name"), StepRunner.NONE), scanner.packet());
            default -> throw ValueSyntax.invalid(verb, "a step; 'help' lists them");
        };
    }

    private ScenarioStep activate(LineScanner scanner) {
        String name = scanner.next("the context's name");
        if (name.contains("=") || name.equals(StepRunner.NONE)) {
            throw ValueSyntax.invalid(name, "a name for a context");
        }
        RequestArguments request = RequestArguments.read(scanner);
        names.add(name);
        List<Binding> bindings = Objects.requireNonNullElse(request.bindings(), List.of());
        return runner -> runner.activate(name, bindings, request.qos(), request.tft());
    }

    private static ScenarioStep modify(String name, RequestArguments request) {
        return runner -> runner.modify(name, request);
    }

    private static ScenarioStep lateReport(String name, Duration delay) {
        if (delay.isZero() || delay.toDays() > 365) {
            throw new IllegalArgumentException("the delay must be above zero and at most a year");
        }
        return runner -> runner.await(runner.authorized(name).delayNextReport(delay));
    }

    private static ScenarioStep probe(String name, Direction direction, Packet packet) {
        return runner -> runner.print(runner.context(name).passes(direction, packet) ? "  passes" : "  dropped");
    }

    private ScenarioStep onContext(LineScanner scanner, Function<PdpContext, CompletableFuture<Void>> action) {
        return with(name(scanner), (runner, name) -> runner.await(action.apply(runner.context(name))));
    }

    private String name(LineScanner scanner) {
        return known(scanner.next("the context's name"));
    }

    private String known(String name, String... alsoAllowed) {
        if (!names.contains(name) && !List.of(alsoAllowed).contains(name)) {
            throw ValueSyntax.invalid(name, "the name of a context activated above");
        }
        return name;
    }

    /** Binds an argument now, so that a bad one is found before any step runs. */
    private static <T> ScenarioStep with(T argument, Action<T> action) {
        return runner -> action.run(runner, argument);
    }

    private interface Action<T> {
        void run(StepRunner runner, T argument) throws ScenarioStep.Failed, InterruptedException;
    }
}
