package io.sluice.testing;

import static io.sluice.testing.Polling.awaiting;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Hosts on a bridge, each a network namespace, between which nftables can drop packets. The process that makes the
 * network is one of its hosts, so it must have been started by {@link #isolated}. The namespaces have no names, and end
 * with their processes; the machine's own network is never touched.
 */
public final class TestNetwork implements AutoCloseable {
    /** RFC 2544 sets these addresses aside for tests. */
    private static final String SUBNET = "198.18.0.";

    private final TestHost self = new TestHost(SUBNET + 1, List.of());
    private final List<Process> namespaces = new ArrayList<>();
    private final Set<TestHost> filtering = new HashSet<>();

    public TestNetwork() {
        assertThat(run(self, "ip", "-oneline", "address"))
                .as("the addresses of what must be a new network namespace")
                .isEmpty();
        ip(
                self,
                "link set lo up",
                "link add bridge0 type bridge",
                "address add " + self.address() + "/24 dev bridge0",
                "link set bridge0 up");
    }

    /** The command, to be run in a network namespace of its own. Skips the test if none can be made. */
    public static List<String> isolated(List<String> command) {
        Stream.of("ip", "nft", "nsenter").forEach(Checkout::program);
        TestHost alone = new TestHost("", List.of(Checkout.program("unshare").toString(), "--net", "--map-root-user"));
        try (SluiceProcess trial = SluiceProcess.start(new ProcessBuilder(alone.command(List.of("true"))))) {
            assumeTrue(trial.exitCode() == 0, () -> "needs network namespaces: " + trial.output());
        }
        return alone.command(command);
    }

    /** The host of this process. */
    public TestHost self() {
        return self;
    }

    public TestHost newHost() {
        // The namespace lasts until cat's input closes, which it does even if this process is killed.
        Process namespace;
        try {
            namespace = new ProcessBuilder("unshare", "--net", "cat").start();
            Path own = Files.readSymbolicLink(Path.of("/proc/self/ns/net"));
            awaiting()
                    .until(() -> !Files.readSymbolicLink(Path.of("/proc/" + namespace.pid() + "/ns/net"))
                            .equals(own));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        namespaces.add(namespace);
        int number = namespaces.size() + 1;
        TestHost host =
                new TestHost(SUBNET + number, List.of("nsenter", "--net", "--target", Long.toString(namespace.pid())));
        ip(
                self,
                "link add host%d type veth peer name eth0 netns %d".formatted(number, namespace.pid()),
                "link set host%d master bridge0 up".formatted(number));
        ip(host, "link set lo up", "address add " + host.address() + "/24 dev eth0", "link set eth0 up");
        return host;
    }

    /** Drops the packets as they arrive, so that their senders learn nothing. */
    public void drop(List<TestHost> from, List<TestHost> to) {
        String sources = from.stream().map(TestHost::address).collect(Collectors.joining(", "));
        for (TestHost receiver : to) {
            filtering.add(receiver);
            run(
                    receiver,
                    "nft",
                    "add table ip faults; add chain ip faults input { type filter hook input priority 0; };"
                            + " add rule ip faults input ip saddr { " + sources + " } drop");
        }
    }

    public void dropBothWays(List<TestHost> one, List<TestHost> other) {
        drop(one, other);
        drop(other, one);
    }

    /** Lets all packets through again. */
    public void heal() {
        filtering.forEach(host -> run(host, "nft", "delete table ip faults"));
        filtering.clear();
    }

    @Override
    public void close() {
        namespaces.forEach(Process::destroyForcibly);
    }

    private static void ip(TestHost host, String... commands) {
        for (String command : commands) {
            run(host, "ip", command.split(" "));
        }
    }

    private static String run(TestHost host, String program, String... arguments) {
        List<String> line = new ArrayList<>(List.of(arguments));
        line.add(0, Checkout.program(program).toString());
        return ProgramRunner.run(new ProcessBuilder(host.command(line)));
    }
}
