package io.sluice.testing;

import java.util.List;
import java.util.stream.Stream;

/**
 * Where a test runs a process: on loopback, or on a host of a {@link TestNetwork}.
 *
 * @param launcher the words before a command that run it there, in the same process
 */
public record TestHost(String address, List<String> launcher) {
    public static final TestHost LOOPBACK = new TestHost("127.0.0.1", List.of());

    public List<String> command(List<String> command) {
        return Stream.concat(launcher.stream(), command.stream()).toList();
    }
}
