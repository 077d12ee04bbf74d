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

    /** Returns the settings given. Fails if an unmatched argument is not a setting, such as a mistyped option. */
    protected List<String> settings() {
        for (String argument : arguments) {
            if (!argument.matches("(?s)--[^=.]+\\.[^=]+(=.*)?|--debug")) {
                throw new CommandException("Unknown option " + name(argument) + "; a setting is written --name=value.");
            }
        }
        return arguments;
    }

    /** Returns the settings given, preceded by each of the command's defaults that the user did not override. */
    protected List<String> settingsOver(List<String> defaults) {
        Set<String> given = settings().stream().map(SettingsCommand::name).collect(Collectors.toSet());
        return Stream.concat(defaults.stream().filter(setting -> !given.contains(name(setting))), arguments.stream())
                .toList();
    }

    private static String name(String setting) {
        return setting.split("=", 2)[0];
    }
}
