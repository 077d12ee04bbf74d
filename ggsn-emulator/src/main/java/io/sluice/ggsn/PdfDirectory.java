package io.sluice.ggsn;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.sluice.go.Prefix;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/**
 * The addresses of PDFs, and which of them the GGSN may connect to (TS 29.207 6.1.1). A token comes from the UE, so the
 * PDF name in it is used only if the operator has listed that name.
 *
 * @param hosts addresses by {@link #canonical} name; an unresolved one is looked up each time it is needed
 * @param allowed the only networks that the GGSN may connect to; if empty, the addresses in {@code hosts}
 */
record PdfDirectory(Map<String, List<InetSocketAddress>> hosts, List<Prefix> allowed, Resolver resolver) {
    static final int COPS_PORT = 3288;

    interface Resolver {
        InetAddress[] resolve(String host) throws UnknownHostException;
    }

    static String canonical(String name) {
        return (name.endsWith(".") ? name.substring(0, name.length() - 1) : name).toLowerCase(Locale.ROOT);
    }

    boolean knows(String name) {
        return hosts.containsKey(name);
    }

    /** The addresses to try, in order; none if the name does not resolve to any that is allowed. */
    CompletableFuture<List<InetSocketAddress>> addresses(String name) {
        List<InetSocketAddress> listed = hosts.getOrDefault(name, List.of());
        return listed.stream().anyMatch(InetSocketAddress::isUnresolved)
                // A DNS look-up blocks, so it runs off the event loop.
                ? CompletableFuture.supplyAsync(() -> usable(listed))
                : completedFuture(usable(listed));
    }

    /** Whether to follow a redirect from a PDF that has these addresses. */
    boolean allowsRedirect(InetSocketAddress target, List<InetSocketAddress> own) {
        return allowed.isEmpty()
                ? own.stream().anyMatch(address -> address.getAddress().equals(target.getAddress()))
                : allows(target);
    }

    private List<InetSocketAddress> usable(List<InetSocketAddress> listed) {
        return listed.stream().flatMap(this::resolve).filter(this::allows).toList();
    }

    private boolean allows(InetSocketAddress address) {
        return allowed.isEmpty() || allowed.stream().anyMatch(network -> network.contains(address.getAddress()));
    }

    private Stream<InetSocketAddress> resolve(InetSocketAddress address) {
        if (!address.isUnresolved()) {
            return Stream.of(address);
        }
        try {
            return Arrays.stream(resolver.resolve(address.getHostString()))
                    .map(found -> new InetSocketAddress(found, address.getPort()));
        } catch (UnknownHostException e) {
            return Stream.empty(); // The PDF's other addresses may still serve.
        }
    }
}
