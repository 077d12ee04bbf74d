package io.sluice.standalone;

import io.sluice.ggsn.command.GgsnCommand;
import io.sluice.service.launch.StartupException;
import io.sluice.service.launch.Version;
import io.sluice.standalone.bench.BenchCommand;
import io.sluice.standalone.cli.CommandException;
import io.sluice.standalone.demo.DemoCommand;
import io.sluice.standalone.inspect.DecodeCommand;
import io.sluice.standalone.inspect.ExplainCommand;
import io.sluice.standalone.serve.CheckCommand;
import io.sluice.standalone.serve.GatewayCommand;
import io.sluice.standalone.serve.ServiceCommand;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The entry point of {@code sluice.jar}. */
@Command(
        name = "sluice",
        description = "The policy decision function of 3GPP TS 29.207.",
        synopsisSubcommandLabel = "COMMAND",
        subcommands = {
            DemoCommand.class,
            ServiceCommand.Serve.class,
            ServiceCommand.Adapter.class,
            ServiceCommand.Pdf.class,
            CheckCommand.class,
            GatewayCommand.class,
            GgsnCommand.class,
            BenchCommand.class,
            ExplainCommand.class,
            DecodeCommand.class
        },
        footer = "%nRun 'sluice COMMAND --help' for a command's options.")
public final class Sluice {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            description = "Show the version.")
    boolean version;

    /** Builds the command line. Bad input and a failed start print one sentence; only a bug prints a stack trace. */
    public static CommandLine commandLine() {
        CommandLine commands = new CommandLine(new Sluice());
        commands.getCommandSpec().version("Sluice " + Version.CURRENT);
        return commands.setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setExecutionExceptionHandler((failure, command, arguments) -> {
                    if (!(failure instanceof StartupException || failure instanceof CommandException)) {
                        throw failure;
                    }
                    command.getErr().println(failure.getMessage());
                    return CommandLine.ExitCode.SOFTWARE;
                });
    }

    public static void main(String[] arguments) {
        // Netty names its channels after a network card, and warns if none is up, as at boot or when offline.
        System.getProperties().putIfAbsent("io.netty.machineId", "00:00:00:00:00:00");
        System.exit(commandLine().execute(arguments));
    }
}
