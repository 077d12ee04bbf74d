package io.sluice.ggsn.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.sluice.ggsn.Ggsn;
import io.sluice.ggsn.GgsnBuilder;
import io.sluice.ggsn.PdpContext;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The emulator as a picocli command. It exits with 0, with 1 if a step failed, or with 2 for bad input. */
@Command(
        name = "ggsn",
        description = "Emulates a GGSN against any PDF, from a scenario file or from steps typed in.",
        sortOptions = false,
        abbreviateSynopsis = true,
        footer = {"", StepReader.HELP})
public final class GgsnCommand implements Callable<Integer> {
    private static final int STEP_FAILED = 1;

    @Parameters(
            arity = "0..1",
            paramLabel = "SCENARIO",
            description = "A file of steps. Without one, steps are read from standard input.")
    private @Nullable Path scenarioFile;

    @Option(names = "--set", paramLabel = "NAME=VALUE", description = "The value of $${NAME} in steps.")
    private Map<String, String> variables = new HashMap<>();

    @Option(names = "--patience", paramLabel = "TIME", description = "How long an expectation waits to be met (10s).")
    private String patience = "10s";

    @Option(names = "--trace", description = "Print every Go message.")
    private boolean trace;

    @Mixin
    private final GgsnOptions options = new GgsnOptions();

    @Mixin
    private final SecurityOptions security = new SecurityOptions();

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    @Spec
    private @Nullable CommandSpec spec;

    private final InputStream input;

    public GgsnCommand() {
        this(System.in);
    }

    GgsnCommand(InputStream input) {
        this.input = input;
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        ConsoleOutput output =
                new ConsoleOutput(requireNonNull(spec).commandLine().getOut());
        ConsoleOutput errors = new ConsoleOutput(spec.commandLine().getErr());
        StepReader reader = new StepReader(variables);
        Scenario scenario;
        StepRunner runner;
        try {
            scenario = scenarioFile == null ? null : new Scenario(scenarioFile, reader);
            runner = start(output);
        } catch (IllegalArgumentException | UncheckedIOException e) {
            errors.line(String.valueOf(e.getMessage()));
            return ExitCode.USAGE;
        }
        Thread onInterrupt = new Thread(() -> stop(runner.ggsn));
        Runtime.getRuntime().addShutdownHook(onInterrupt);
        try {
            if (scenario == null) {
                return runInteractively(reader, runner, output, errors);
            }
            scenario.play(runner);
            return ExitCode.OK;
        } catch (ScenarioStep.Failed e) {
            errors.line("failed: " + e.getMessage());
            return STEP_FAILED;
        } finally {
            // The shutdown hook is left in place: a running hook cannot be removed, and stopping twice is harmless.
            stop(runner.ggsn);
        }
    }

    private StepRunner start(ConsoleOutput output) {
        Duration wait = ValueSyntax.duration(patience);
        GgsnBuilder builder =
                options.builder().listener(trace ? output.messageListener() : output.connectionListener());
        KeyRing keys = security.keys();
        if (!keys.isEmpty()) {
            builder.integrity(keys);
        }
        security.tls().ifPresent(builder::tls);
        return new StepRunner(builder.build(), output, keys, wait);
    }

    /** Deactivates every context and closes the GGSN, so that no PDF keeps a bearer for it. */
    private static void stop(Ggsn ggsn) {
        ggsn.contexts().forEach(PdpContext::deactivate);
        ggsn.close();
    }

    /**
     * Runs each step as it is read. After a bad or failed step the session goes on, but the exit code shows the
     * failure.
     */
    private int runInteractively(StepReader reader, StepRunner runner, ConsoleOutput output, ConsoleOutput errors)
            throws IOException, InterruptedException {
        BufferedReader lines = new BufferedReader(new InputStreamReader(input, UTF_8));
        int exitCode = ExitCode.OK;
        output.line("GGSN emulator. 'help' lists the steps, and 'quit' ends.");
        while (true) {
            output.writer().append("> ").flush();
            String line = StepReader.trim(Objects.requireNonNullElse(lines.readLine(), "quit"));
            if (line.equals("quit")) {
                return exitCode;
            }
            try {
                if (!line.isEmpty()) {
                    runner.run(reader.read(line));
                }
            } catch (IllegalArgumentException e) {
                errors.line(String.valueOf(e.getMessage()));
                exitCode = ExitCode.USAGE;
            } catch (ScenarioStep.Failed e) {
                errors.line("failed: " + e.getMessage());
                exitCode = Math.max(exitCode, STEP_FAILED);
            }
        }
    }
}
