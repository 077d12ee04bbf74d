package io.sluice.ggsn.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A file of steps. The whole file is read before any step runs, and the first step that fails ends the scenario. */
final class Scenario {
    private static final int MAX_BYTES = 1 << 20;

    private final List<Line> lines = new ArrayList<>();

    private record Line(String place, String text, ScenarioStep step) {
        boolean expectsRejectionOf(String name) {
            return step instanceof Expectations.Rejected rejected
                    && rejected.name().equals(name);
        }
    }

    /** Reads a file, or throws an {@link IllegalArgumentException} that names the line and the cause. */
    Scenario(Path file, StepReader reader) {
        int number = 0;
        for (String raw : TextFile.read(file, MAX_BYTES).lines().toList()) {
            String place = file + ":" + ++number;
            String text = StepReader.trim(raw);
            if (text.equals("quit")) {
                break;
            }
            try {
                if (!text.isEmpty()) {
                    lines.add(new Line(place, text.replaceAll("token=(?!\\$)\\S+", "token=..."), reader.read(text)));
                }
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException(place + ": " + e.getMessage(), e);
            }
        }
        if (lines.isEmpty()) {
            throw new IllegalArgumentException(file + " has no steps");
        }
    }

    /**
     * Runs the steps, or throws the first failure with its line. A rejection is a failure unless the next step expects
     * it.
     */
    void play(StepRunner runner) throws ScenarioStep.Failed, InterruptedException {
        for (int i = 0; i < lines.size(); i++) {
            Line line = lines.get(i);
            runner.print("> " + line.text());
            Optional<String> rejected;
            try {
                rejected = runner.run(line.step());
            } catch (ScenarioStep.Failed e) {
                throw new ScenarioStep.Failed(line.place() + ": " + e.getMessage());
            }
            if (rejected.isPresent()
                    && (i + 1 == lines.size() || !lines.get(i + 1).expectsRejectionOf(rejected.get()))) {
                throw new ScenarioStep.Failed(
                        line.place() + ": " + rejected.get() + " was rejected, which the next step does not expect");
            }
        }
        runner.print("passed: " + lines.size() + " steps");
    }
}
