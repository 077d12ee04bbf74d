package io.sluice.standalone;

import java.io.PrintWriter;
import java.io.StringWriter;

/** The exit code and output of a {@code sluice} command that ran in this process. */
record CommandResult(int exitCode, String out, String err) {
    static CommandResult run(String... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int exitCode = Sluice.commandLine()
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err))
                .execute(arguments);
        return new CommandResult(exitCode, out.toString(), err.toString());
    }
}
