package io.sluice.ggsn.command;

import io.sluice.ggsn.Packet;
import io.sluice.ggsn.PdpContext;
import io.sluice.go.Binding;
import io.sluice.go.Direction;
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

    Step read(String line) {
        Words words =
                new Words(VARIABLE.matcher(line).replaceAll(found -> Matcher.quoteReplacement(value(found.group(1)))));
        Step step = step(words.next("the step"), words);
        words.requireEnd();
        return step;
    }

    private String value(String variable) {
        String value = variables.get(variable);
        if (value == null) {
            throw new IllegalArgumentException("${" + variable + "} has no value: give --set " + variable + "=VALUE");
        }
        return value;
    }

    private Step step(String verb, Words words) {
        return switch (verb) {
            case "connect" -> with(words.next("the PDF's name"), (run, pdf) -> run.finish(run.ggsn.connect(pdf)));
            case "reconnect" -> with(words.next("the PDF's name"), (run, pdf) -> run.finish(run.ggsn.reconnect(pdf)));
            case "use-key" -> with(Values.number(words.next("the key's id")), Emulation::useKey);
            case "activate" -> activate(words);
            case "modify" -> modify(name(words), RequestWords.read(words));
            case "deactivate" -> onContext(words, PdpContext::deactivate);
            case "lose-radio" -> onContext(words, PdpContext::loseRadio);
            case "recover-radio" -> onContext(words, PdpContext::recoverRadio);
            case "fail-next" ->
                with(name(words), (run, name) -> run.authorized(name).failNextDecision());
            case "show" -> words.hasNext() ? with(name(words), Emulation::show) : Emulation::showAll;
            case "probe" -> probe(name(words), words.direction(), words.packet());
            case "route" -> with(words.packet(), (run, packet) -> run.print("  routed to " + run.route(packet)));
            case "wait" -> with(Values.duration(words.next("the time")), (run, time) -> Thread.sleep(time.toMillis()));
            case "say" -> with(words.rest(), (run, text) -> run.print("  " + text));
            case "help" -> run -> HELP.lines().forEach(run::print);
            case "expect" -> Expectations.read(name(words), words);
            case "expect-route" ->
                Expectations.route(known(words.next("the context's name"), Emulation.NONE), words.packet());
            default -> throw Values.isNot(verb, "a step; 'help' lists them");
        };
    }

    private Step activate(Words words) {
        String name = words.next("the context's name");
        if (name.contains("=") || name.equals(Emulation.NONE)) {
            throw Values.isNot(name, "a name for a context");
        }
        RequestWords request = RequestWords.read(words);
        names.add(name);
        List<Binding> bindings = Objects.requireNonNullElse(request.bindings(), List.of());
        return run -> run.activate(name, bindings, request.qos(), request.tft());
    }

    private static Step modify(String name, RequestWords request) {
        return run -> run.modify(name, request);
    }

    private static Step probe(String name, Direction direction, Packet packet) {
        return run -> run.print(run.context(name).passes(direction, packet) ? "  passes" : "  dropped");
    }

    private Step onContext(Words words, Function<PdpContext, CompletableFuture<Void>> action) {
        return with(name(words), (run, name) -> run.finish(action.apply(run.context(name))));
    }

    private String name(Words words) {
        return known(words.next("the context's name"));
    }

    private String known(String name, String... alsoAllowed) {
        if (!names.contains(name) && !List.of(alsoAllowed).contains(name)) {
            throw Values.isNot(name, "the name of a context activated above");
        }
        return name;
    }

    /** Binds an argument now, so that a bad one is found before any step runs. */
    private static <T> Step with(T argument, Action<T> action) {
        return run -> action.run(run, argument);
    }

    private interface Action<T> {
        void run(Emulation emulation, T argument) throws Step.Failed, InterruptedException;
    }
}
