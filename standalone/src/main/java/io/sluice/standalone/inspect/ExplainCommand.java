package io.sluice.standalone.inspect;

import io.sluice.adapter.AdapterSettings;
import io.sluice.adapter.PolicySettingsBinder;
import io.sluice.adapter.explain.Explainer;
import io.sluice.adapter.negotiation.Party;
import io.sluice.adapter.policy.PolicySettings;
import io.sluice.adapter.sdp.Sdp;
import io.sluice.adapter.sdp.SdpException;
import io.sluice.service.launch.StartupFailureAnalyzer;
import io.sluice.service.settings.UnknownSettings;
import io.sluice.standalone.cli.CommandException;
import io.sluice.standalone.cli.SettingsCommand;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.springframework.boot.context.config.ConfigDataEnvironmentPostProcessor;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.SimpleCommandLinePropertySource;
import org.springframework.core.env.StandardEnvironment;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code sluice explain}. */
@Command(
        name = "explain",
        description = "Say what an offer and its answer authorize, with the rule and the SDP line behind each figure.",
        footer = "%nSettings may follow, as --name=value.")
public final class ExplainCommand extends SettingsCommand {
    @Parameters(index = "0", paramLabel = "OFFER", description = "A file with the SDP offer.")
    Path offer = Path.of("");

    @Parameters(index = "1", paramLabel = "ANSWER", description = "A file with the SDP answer.")
    Path answer = Path.of("");

    @Option(names = "--from", paramLabel = "ue|network", description = "Who wrote the offer (default: ue).")
    Party offerer = Party.UE;

    @Override
    public Integer call() {
        Binder binder = orOneSentence(this::readSettings);
        AdapterSettings bound = orOneSentence(() -> binder.bindOrCreate("sluice", AdapterSettings.class));
        PolicySettings policy = orOneSentence(() -> PolicySettingsBinder.bind(binder));
        Sdp offered = read(bound, offer);
        Sdp answered = read(bound, answer);
        try {
            out().println(new Explainer(policy)
                    .explain(offerer, offered, answered)
                    .text());
        } catch (SdpException e) {
            throw new CommandException(answer + ": " + e.getMessage() + ".", e);
        }
        return 0;
    }

    private static Sdp read(AdapterSettings settings, Path file) {
        try {
            return settings.sdpReader().read(CommandException.readFile(file));
        } catch (SdpException e) {
            throw new CommandException(file + ": " + e.getMessage() + ".", e);
        }
    }

    /** The settings that a service would have, from the command line, the environment and settings files. */
    private Binder readSettings() {
        StandardEnvironment environment = new StandardEnvironment();
        environment
                .getPropertySources()
                .addFirst(new SimpleCommandLinePropertySource(settings().toArray(String[]::new)));
        ConfigDataEnvironmentPostProcessor.applyTo(environment);
        UnknownSettings.describe(environment).forEach(err()::println);
        return Binder.get(environment);
    }

    private static <T> T orOneSentence(Supplier<T> reader) {
        try {
            return reader.get();
        } catch (CommandException e) {
            throw e;
        } catch (RuntimeException e) {
            throw new CommandException(StartupFailureAnalyzer.describe(e), e);
        }
    }
}
