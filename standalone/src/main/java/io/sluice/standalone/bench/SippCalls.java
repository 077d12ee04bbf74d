package io.sluice.standalone.bench;

import io.sluice.gateway.lab.LabNetwork;
import io.sluice.standalone.serve.ChildProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.springframework.core.io.ClassPathResource;

/** SIPp as the UE and the core of a {@link LabNetwork}. Each call rings, is answered, and lasts a second. */
final class SippCalls implements AutoCloseable {
    /** A 180 may arrive after its 200, since two workers relay them. That must not end the call. */
    private static final String COMMON =
            " -nostdin -buff_size 8000000 -l 100000 -inf ports.csv -ci 127.0.0.1 -default_behaviors all,-abortunexp";

    /** A call's second, and time for the last one to be set up. */
    private static final Duration TAIL = Duration.ofMillis(1500);

    private final LabNetwork network;
    private final Path directory;
    private final ChildProcess core;

    /** {@code refused} are those that got 503. */
    record Outcome(long offered, long completed, long refused, long retransmissions, double seconds) {
        /** Every call completed, and hardly a message waited for half a second. */
        boolean isClean() {
            return completed == offered && retransmissions * 100 <= offered;
        }
    }

    SippCalls(LabNetwork network, Path directory) throws IOException {
        this.network = network;
        this.directory = directory;
        for (String name : List.of("caller.xml", "callee.xml")) {
            Files.write(directory.resolve(name), new ClassPathResource(name, SippCalls.class).getContentAsByteArray());
        }
        Files.writeString(
                directory.resolve("ports.csv"),
                IntStream.range(5000, 30_000)
                        .mapToObj(half -> 2 * half + ";\n")
                        .collect(Collectors.joining("", "SEQUENTIAL\n", "")));
        ProcessBuilder callee = sipp("-sf callee.xml -i " + LabNetwork.CORE + " -p 5070")
                .redirectOutput(ProcessBuilder.Redirect.DISCARD);
        core = network.core.call(() -> new ChildProcess("SIPp", callee));
    }

    /** Offers calls at this rate for this long, and waits until each has ended one way or another. */
    Outcome offer(double perSecond, Duration length) {
        long calls = Math.max(1, Math.round(perSecond * length.toMillis() / 1000));
        ProcessBuilder caller = sipp("-sf caller.xml -i %s -p 5060 -r %d -m %d -recv_timeout 10s -trace_counts %s"
                        .formatted(LabNetwork.UE, Math.max(1, Math.round(perSecond)), calls, ProxyProcess.ADDRESS))
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD);
        return network.ue.call(() -> {
            long start = System.nanoTime();
            Process process = caller.start();
            process.waitFor();
            double seconds = Math.max(System.nanoTime() - start - TAIL.toNanos(), length.toNanos()) / 1e9;
            List<String> table = Files.readAllLines(directory.resolve("caller_" + process.pid() + "_counts.csv"));
            return new Outcome(
                    calls, sum(table, "9_200_Recv"), sum(table, ".*_503_Recv"), sum(table, ".*_Retrans"), seconds);
        });
    }

    @Override
    public void close() throws IOException {
        core.close();
    }

    private ProcessBuilder sipp(String options) {
        return new ProcessBuilder(("sipp " + options + COMMON).split(" ", -1)).directory(directory.toFile());
    }

    /** Adds up the columns with such a name in the table's last row. */
    private static long sum(List<String> table, String name) {
        String[] names = table.get(0).split(";", -1);
        String[] values = table.get(table.size() - 1).split(";", -1);
        return IntStream.range(0, names.length)
                .filter(i -> names[i].matches(name))
                .mapToLong(i -> Long.parseLong(values[i]))
                .sum();
    }
}
