package io.sluice.standalone.cli;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Unmatched;

/** Spring settings given on a command line as {@code --name=value}. */
public final class Settings {
    @Unmatched
    List<String> arguments = new ArrayList<>();

    /** The settings; anything else that the command did not know is a mistake. */
    public List<String> arguments() {
        for (String argument : arguments) {
            if (!argument.matches("(?s)--[^=.]+\\.[^=]+(=.*)?|--debug")) {
                throw new CommandException(
                        "Unknown option " + argument.split("=", 2)[0] + "; a setting is written --name=value.");
            }
        }
        return arguments;
    }
}
