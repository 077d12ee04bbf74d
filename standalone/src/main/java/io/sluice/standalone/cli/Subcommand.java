package io.sluice.standalone.cli;

import static java.util.Objects.requireNonNull;

import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A command with {@code --help} and an output stream; it returns its exit code. */
public abstract class Subcommand implements Callable<Integer> {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    @Spec
    @Nullable
    CommandSpec spec;

    protected PrintWriter out() {
        return requireNonNull(spec).commandLine().getOut();
    }

    /** The long names of the options on the command line. */
    protected List<String> givenOptions() {
        return requireNonNull(spec).commandLine().getParseResult().matchedOptions().stream()
                .map(option -> option.longestName())
                .toList();
    }

    protected PrintWriter err() {
        return requireNonNull(spec).commandLine().getErr();
    }
}
