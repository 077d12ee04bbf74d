package io.sluice.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.testing.Checkout;
import io.sluice.testing.SluiceProcess;
import io.sluice.testing.TestNetwork;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Types the commands of {@code docs/first-call.md} into a shell, and waits for each output that the page shows. The shell
 * has a network namespace of its own, so that the default ports are free.
 */
class FirstCallIT {
    private static final Pattern BLOCK = Pattern.compile("(?ms)^```(sh|text)\n(.*?)^```");

    @Test
    void theCommandsWorkAsPrinted(@TempDir Path directory) throws IOException {
        Checkout.program("curl");
        for (String name : List.of("sluice", "examples")) {
            Files.createSymbolicLink(
                    directory.resolve(name), Checkout.file(name).toAbsolutePath());
        }
        ProcessBuilder command =
                new ProcessBuilder(TestNetwork.isolated(List.of("bash", "-e"))).directory(directory.toFile());
        command.environment()
                .keySet()
                .removeIf(name -> name.equalsIgnoreCase("http_proxy") || name.equalsIgnoreCase("all_proxy"));
        List<MatchResult> blocks = BLOCK.matcher(Files.readString(Checkout.file("docs/first-call.md")))
                .results()
                .toList();

        try (SluiceProcess shell = SluiceProcess.start(command)) {
            try {
                shell.type(Checkout.program("ip") + " link set lo up\n");
                for (MatchResult block : blocks) {
                    if (block.group(1).equals("sh")) {
                        shell.type(block.group(2));
                    } else {
                        block.group(2).lines().forEach(line -> shell.awaitOutput(line.strip()));
                    }
                }
                shell.type("exit\n");

                assertThat(shell.exitCode()).as(shell.output()).isZero();
                assertThat(shell.output())
                        .containsSubsequence("\"gate\":\"closed\"", "4 \"gate\":\"open\"", "passed: 15 steps");
            } finally {
                shell.handle().descendants().forEach(ProcessHandle::destroyForcibly);
            }
        }
    }
}
