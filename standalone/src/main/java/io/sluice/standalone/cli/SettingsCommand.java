package io.sluice.standalone.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Unmatched;

/** A command that also takes Spring settings, as {@code --name=value}. */
public abstract class SettingsCommand extends Subcommand {
    @Unmatched
    List<String> arguments = new ArrayList<>();

    /** The settings; anything else that the command did not know is a mistake. */
    protected List<String> settings() {
        for (String argument : arguments) {
            if (!argument.matches("(?s)--[^=.]+\\.[^=]+(=.*)?|--debug")) {
                throw new CommandException("Unknown option " + name(argument) + "; a setting is written --name=value.");
            }
        }
        return arguments;
    }

    /** The settings, after those of a command's own that they do not replace. */
    protected List<String> settingsOver(List<String> defaults) {
        Set<String> given = settings().stream().map(SettingsCommand::name).collect(Collectors.toSet());
        return Stream.concat(defaults.stream().filter(setting -> !given.contains(name(setting))), arguments.stream())
                .toList();
    }

    private static String name(String setting) {
        return setting.split("=", 2)[0];
    }
}
