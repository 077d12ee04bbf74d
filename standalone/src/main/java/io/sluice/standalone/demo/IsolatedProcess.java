package io.sluice.standalone.demo;

import io.sluice.standalone.cli.CommandException;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/**
 * Runs a {@code sluice} command again in a new network namespace. An ordinary user needs a user namespace for that, and
 * a process that has threads, as any JVM does, cannot enter one.
 */
final class IsolatedProcess {
    private static final String MARKER = "io.sluice.isolated";

    /** Root tries the first, because the kernel lets nobody set a DSCP within a user namespace. */
    private static final List<List<String>> LAUNCHERS =
            List.of(List.of("unshare", "--net"), List.of("unshare", "--net", "--map-root-user"));

    private static final String LOOPBACK_UP = """
            PATH=$PATH:/usr/sbin:/sbin
            ip link set lo up 2>/dev/null && exec "$@"
            echo "The demo needs the program ip (on Debian: apt-get install iproute2)." >&2
            exit 1
            """;

    private IsolatedProcess() {}

    static boolean isThisOne() {
        return Boolean.getBoolean(MARKER);
    }

    /** Runs the command, passes on what it prints, and returns its exit code. */
    static int run(List<String> arguments, PrintWriter out, PrintWriter err) {
        List<String> command = new ArrayList<>(
                LAUNCHERS.stream()
                        .filter(IsolatedProcess::works)
                        .findFirst()
                        .orElseThrow(
                                () -> new CommandException(
                                        "The demo cannot make a network namespace: it needs Linux, unshare, and either root or a kernel that allows user namespaces.")));
        // Netty looks for the loopback interface as soon as the JVM starts.
        command.addAll(List.of("sh", "-c", LOOPBACK_UP, "sh"));
        command.addAll(java());
        command.addAll(arguments);
        try {
            Process process = new ProcessBuilder(command).start();
            Runtime.getRuntime().addShutdownHook(new Thread(process::destroy));
            CompletableFuture<Void> errors = CompletableFuture.runAsync(
                    () -> process.errorReader().lines().forEach(err::println));
            process.inputReader().lines().forEach(out::println);
            errors.join();
            return process.onExit().join().exitValue();
        } catch (IOException e) {
            throw new CommandException("The demo cannot start Java: " + e.getMessage() + ".", e);
        }
    }

    private static List<String> java() {
        String classPath = System.getProperty("java.class.path");
        List<String> java = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:-UsePerfData", // In a user namespace it takes itself for root, and would write among root's files.
                "-Duser.home=" + System.getProperty("user.home"),
                "-Djava.io.tmpdir=" + System.getProperty("java.io.tmpdir"),
                "-D" + MARKER + "=true"));
        java.addAll(
                classPath.contains(File.pathSeparator)
                        ? List.of("-cp", classPath, "io.sluice.standalone.Sluice")
                        : List.of("-jar", classPath));
        return java;
    }

    private static boolean works(List<String> launcher) {
        try {
            return new ProcessBuilder(Stream.concat(launcher.stream(), Stream.of("true"))
                                    .toList())
                            .redirectError(ProcessBuilder.Redirect.DISCARD)
                            .start()
                            .onExit()
                            .join()
                            .exitValue()
                    == 0;
        } catch (IOException noSuchProgram) {
            return false;
        }
    }
}
