package io.sluice.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;

/** Runs a program to its end. */
public final class ProgramRunner {
    private ProgramRunner() {}

    /** The output of a program on the PATH, which must succeed. */
    public static String run(String name, String... arguments) {
        List<String> line = new ArrayList<>(List.of(arguments));
        line.add(0, Checkout.program(name).toString());
        return run(new ProcessBuilder(line));
    }

    public static String run(ProcessBuilder command) {
        try (SluiceProcess process = SluiceProcess.start(command)) {
            assertThat(process.exitCode()).withFailMessage(process::output).isZero();
            return process.output();
        }
    }
}
