package io.sluice.gateway.kernel;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Looks up network interfaces in the namespace of the thread that opened it. The numbers are those of {@code linux/if_link.h}. */
public final class LinkReader implements AutoCloseable {

    private static final int NETLINK_ROUTE = 0;
    private static final int RTM_GETLINK = 18;
    private static final int IFINFOMSG_BYTES = 16;
    private static final int IFLA_IFNAME = 3;
    private static final int IFLA_MASTER = 10;
    private static final int IFLA_LINKINFO = 18;
    private static final int IFLA_ALT_IFNAME = 53;
    private static final int INFO_KIND = 1;

    private final NetlinkSocket socket = new NetlinkSocket(NETLINK_ROUTE);

    /**
     * An interface.
     *
     * @param name its own, as opposed to an altname
     * @param kind such as {@code bridge} or {@code vrf}; empty for a network card
     * @param master the bridge, bond or VRF of which it is a port
     */
    public record Link(String name, String kind, @Nullable Link master) {}

    /** Finds an interface by its name or an altname. */
    public @Nullable Link find(String name) {
        return find(0, List.of(NetlinkAttributes.of(IFLA_ALT_IFNAME, name)));
    }

    @Override
    public void close() {
        socket.close();
    }

    private @Nullable Link find(int index, List<byte[]> attributes) {
        byte[] header = ByteBuffer.allocate(IFINFOMSG_BYTES)
                .order(ByteOrder.nativeOrder())
                .putInt(Integer.BYTES, index)
                .array();
        List<NetlinkAttributes> found = socket.request(RTM_GETLINK, NetlinkSocket.REQUEST_ONE, header, attributes);
        if (found.isEmpty()) {
            return null;
        }
        NetlinkAttributes link = found.get(0);
        List<NetlinkAttributes> master = link.all(IFLA_MASTER);
        return new Link(
                link.get(IFLA_IFNAME).text(),
                link.all(IFLA_LINKINFO).stream()
                        .flatMap(info -> info.all(INFO_KIND).stream())
                        .map(NetlinkAttributes::text)
                        .findAny()
                        .orElse(""),
                master.isEmpty() ? null : find(master.get(0).hostNumber(), List.of()));
    }
}
