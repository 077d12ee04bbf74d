package io.sluice.gateway.lab;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * A router between a UE and a core network, each in a namespace of its own. Nothing here touches the machine's network.
 *
 * <pre>
 * UE 10.45.0.2 --- ue0 [router] core0 --- core 198.51.100.9
 * </pre>
 */
public final class LabNetwork implements AutoCloseable {
    public static final String UE_INTERFACE = "ue0";
    public static final String UE = "10.45.0.2";
    public static final String UE6 = "2001:db8:45::2";
    public static final String CORE = "198.51.100.9";
    public static final String CORE6 = "2001:db8:100::9";

    /** The router's address on the core's side. */
    public static final String ROUTER = "198.51.100.1";

    public final NetworkNamespace router;
    public final NetworkNamespace ue;
    public final NetworkNamespace core;

    private final List<NetworkNamespace> hosts = new ArrayList<>();
    private final boolean ipv6;

    /** Builds the network, or throws a {@link KernelException} that says why it cannot. */
    public LabNetwork() {
        this(new NetworkNamespace());
    }

    /** Builds the network around a router that has no links yet. */
    public LabNetwork(NetworkNamespace router) {
        this.router = router;
        hosts.add(router);
        ipv6 = Files.exists(Path.of("/proc/sys/net/ipv6"));
        router.set("ipv4/ip_forward", 1);
        if (ipv6) {
            router.set("ipv6/conf/all/forwarding", 1);
            router.set("ipv6/conf/default/accept_dad", 0);
        }
        ue = attach(UE_INTERFACE, UE, UE6);
        core = attach("core0", CORE, CORE6);
    }

    /** Adds a host on a link of its own, a /24 and a /64 in which the router has address 1. */
    public NetworkNamespace attach(String routerInterface, String address, String address6) {
        return attach(router, routerInterface, address, address6);
    }

    /** The same behind any host that forwards. */
    public NetworkNamespace attach(NetworkNamespace router, String routerInterface, String address, String address6) {
        NetworkNamespace host = new NetworkNamespace();
        hosts.add(host);
        String gateway = address.replaceFirst("\\d+$", "1");
        String gateway6 = address6.replaceFirst("[^:]+$", "1");
        if (ipv6) {
            host.set("ipv6/conf/default/accept_dad", 0);
        }
        router.ip(
                "link add " + routerInterface + " type veth peer name eth0 netns " + host.id(),
                "address add " + gateway + "/24 dev " + routerInterface,
                "link set " + routerInterface + " up");
        host.ip("address add " + address + "/24 dev eth0", "link set eth0 up", "route add default via " + gateway);
        if (ipv6) {
            router.ip("address add " + gateway6 + "/64 dev " + routerInterface + " nodad");
            host.ip("address add " + address6 + "/64 dev eth0 nodad", "route add default via " + gateway6);
        }
        return host;
    }

    @Override
    public void close() {
        hosts.forEach(NetworkNamespace::close);
    }
}
