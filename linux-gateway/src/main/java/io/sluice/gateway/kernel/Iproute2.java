package io.sluice.gateway.kernel;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Runs {@code ip} and {@code tc} in the network namespace of the calling thread. */
public final class Iproute2 {

    private Iproute2() {}

    /** Runs the commands, each without the program's name, until one fails. Returns what they print. */
    public static String run(String program, List<String> commands) {
        return run(new ProcessBuilder(locate(program), "-batch", "-"), String.join("\n", commands) + "\n");
    }

    /** The command for a program in {@code sbin}, which an ordinary user's PATH may lack. */
    public static String locate(String program) {
        return Stream.of("/usr/sbin/", "/sbin/")
                .map(directory -> directory + program)
                .filter(file -> Files.isExecutable(Path.of(file)))
                .findFirst()
                .orElse(program);
    }

    /** Runs any program to its end, and throws a {@link KernelException} if it fails. */
    public static String run(ProcessBuilder command, String input) {
        String name = command.command().get(0);
        try {
            Process process = command.redirectErrorStream(true).start();
            try (OutputStream in = process.getOutputStream()) {
                in.write(input.getBytes(UTF_8));
            }
            String output = new String(process.getInputStream().readAllBytes(), UTF_8);
            if (process.onExit().join().exitValue() != 0) {
                throw new KernelException(name + " failed: " + output.strip().replaceAll("\\s+", " "));
            }
            return output;
        } catch (IOException e) {
            throw new KernelException("cannot run " + name + ": is it installed?");
        }
    }
}
