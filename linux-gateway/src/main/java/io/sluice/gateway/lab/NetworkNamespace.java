package io.sluice.gateway.lab;

import com.sun.jna.LastErrorException;
import com.sun.jna.Platform;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.sluice.gateway.kernel.Iproute2;
import io.sluice.gateway.kernel.KernelException;
import io.sluice.gateway.kernel.Libc;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.channels.DatagramChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/**
 * A new network namespace, held by one thread. Sockets, threads and processes that are made on that thread belong to
 * the namespace, and it has no name, so it ends with the last of them. Making one takes CAP_SYS_ADMIN.
 */
public final class NetworkNamespace implements AutoCloseable {
    private static final int CLONE_NEWNET = 0x40000000;

    private final ExecutorService thread =
            Executors.newSingleThreadExecutor(new DefaultThreadFactory("namespace", true));
    private final String threadId;

    /** Makes the namespace and brings its loopback up, or throws a {@link KernelException}. */
    public NetworkNamespace() {
        this(NetworkNamespace::unshare);
    }

    private NetworkNamespace(Runnable enter) {
        try {
            if (!Platform.isLinux()) {
                throw new KernelException("network namespaces need Linux");
            }
            threadId = call(() -> {
                enter.run();
                return Files.readSymbolicLink(Path.of("/proc/thread-self"))
                        .getFileName()
                        .toString();
            });
            if (ip("address show scope global").contains("inet")) {
                throw new KernelException("this process is not in a new network namespace");
            }
            ip("link set lo up");
        } catch (KernelException e) {
            close();
            throw e;
        }
    }

    /** The namespace of a process that {@code unshare --net} has started. One that is on a network is refused. */
    public static NetworkNamespace ofThisProcess() {
        return new NetworkNamespace(() -> {});
    }

    private static void unshare() {
        try {
            Libc.INSTANCE.unshare(CLONE_NEWNET);
        } catch (LastErrorException e) {
            throw new KernelException("this process may not make a network namespace");
        }
    }

    /** Runs the action inside the namespace, and waits for it. */
    public <T> T call(Callable<T> action) {
        try {
            return thread.submit(action).get();
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException unchecked
                    ? unchecked
                    : new IllegalStateException(e.getCause());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }

    /** Runs a program inside the namespace, and returns its output. It must succeed. */
    public String run(String input, String... command) {
        return call(() -> Iproute2.run(new ProcessBuilder(command), input));
    }

    /** Runs commands of iproute2's {@code ip}, each without that first word. */
    public String ip(String... commands) {
        return call(() -> Iproute2.run("ip", List.of(commands)));
    }

    public String tc(String... commands) {
        return call(() -> Iproute2.run("tc", List.of(commands)));
    }

    /** Sets one of the namespace's own kernel parameters, named by its path below {@code /proc/sys/net}. */
    public void set(String parameter, int value) {
        call(() -> Files.writeString(Path.of("/proc/sys/net", parameter), Integer.toString(value)));
    }

    /** What {@code ip link ... netns} takes to mean this namespace. */
    public String id() {
        return threadId;
    }

    /** A UDP socket in the namespace, bound to a literal address. */
    public DatagramChannel udp(String address, int port) {
        InetSocketAddress local = new InetSocketAddress(address, port);
        return call(() -> DatagramChannel.open(
                        local.getAddress() instanceof Inet4Address
                                ? StandardProtocolFamily.INET
                                : StandardProtocolFamily.INET6)
                .bind(local));
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }
}
