package io.sluice.gateway.kernel;

import static io.sluice.gateway.kernel.NetlinkAttributes.nested;
import static io.sluice.gateway.kernel.NetlinkSocket.REQUEST_ALL;
import static io.sluice.gateway.kernel.NetlinkSocket.REQUEST_ONE;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;

/**
 * Reads one {@code inet} table from the kernel. libnftables 1.0.6 fetches every element of the table before it lists
 * anything: with 50,000 bearers it took 8 s to read one counter. For one thread.
 *
 * <p>The numbers are those of {@code linux/netfilter/nf_tables.h}.
 */
public final class NetlinkReader implements AutoCloseable {
    private static final int NETLINK_NETFILTER = 12;
    private static final int NFNL_SUBSYS_NFTABLES = 10;
    private static final byte NFPROTO_INET = 1;

    private static final int GETTABLE = 1;
    private static final int GETCHAIN = 4;
    private static final int GETRULE = 7;
    private static final int GETSET = 10;
    private static final int GETSETELEM = 13;
    private static final int GETOBJ = 19;
    private static final int GETFLOWTABLE = 23;

    /** Every kind of message names its table in attribute 1, and every list is made of attributes 1. */
    private static final int TABLE = 1;

    private static final int LIST_ELEM = 1;
    private static final int DATA_VALUE = 1;
    private static final int CHAIN_NAME = 3;
    private static final int SET_NAME = 2;
    private static final int SET_ELEMENTS = 3;
    private static final int SET_ELEM_KEY = 1;
    private static final int SET_ELEM_EXPR = 7;
    private static final int SET_ELEM_EXPRESSIONS = 11;
    private static final int EXPR_DATA = 2;
    private static final int FLOWTABLE_NAME = 2;
    private static final int OBJ_NAME = 2;
    private static final int OBJ_DATA = 4;
    private static final int COUNTER_BYTES = 1;
    private static final int COUNTER_PACKETS = 2;

    private final String table;
    private final NetlinkSocket socket = new NetlinkSocket(NETLINK_NETFILTER);

    /** Opens the socket, and checks that this process may use nftables. */
    public NetlinkReader(String table) {
        this.table = table;
        try {
            tableExists();
        } catch (KernelException e) {
            close();
            throw e;
        }
    }

    public boolean tableExists() {
        return !request(GETTABLE, REQUEST_ONE).isEmpty();
    }

    /** A checksum of the table's identity, flags and rules. Elements and counters play no part. */
    public long checksum() {
        CRC32 checksum = new CRC32();
        request(GETTABLE, REQUEST_ONE).forEach(message -> checksum.update(message.bytes()));
        request(GETRULE, REQUEST_ALL).forEach(message -> checksum.update(message.bytes()));
        return checksum.getValue();
    }

    public boolean hasRules() {
        return !request(GETRULE, REQUEST_ALL).isEmpty();
    }

    /** The flowtables of all tables, each as its name and its table's. */
    public List<String> flowtables() {
        return socket.request(NFNL_SUBSYS_NFTABLES << 8 | GETFLOWTABLE, REQUEST_ALL, new byte[4], List.of()).stream()
                .map(flowtable -> flowtable.get(FLOWTABLE_NAME).text() + " of the table "
                        + flowtable.get(TABLE).text())
                .toList();
    }

    public List<String> chains() {
        return names(GETCHAIN, CHAIN_NAME);
    }

    /** The named sets and maps. */
    public List<String> sets() {
        return names(GETSET, SET_NAME).stream()
                .filter(name -> !name.startsWith("__"))
                .toList();
    }

    /** The packets that each named counter has counted. */
    public Map<String, Long> counters() {
        Map<String, Long> packets = new HashMap<>();
        for (NetlinkAttributes counter : request(GETOBJ, REQUEST_ALL)) {
            for (NetlinkAttributes count : counter.get(OBJ_DATA).all(COUNTER_PACKETS)) {
                packets.put(counter.get(OBJ_NAME).text(), count.number());
            }
        }
        return packets;
    }

    /** What an element has counted. */
    public record ElementCount(long packets, long bytes) {}

    /** What an element of a set of marks has counted with its first expression; nothing if it is absent. */
    public ElementCount count(String set, int mark) {
        byte[] value = ByteBuffer.allocate(Integer.BYTES)
                .order(ByteOrder.nativeOrder())
                .putInt(mark)
                .array();
        byte[] key = nested(SET_ELEM_KEY, NetlinkAttributes.of(DATA_VALUE, value));
        List<NetlinkAttributes> found = request(
                GETSETELEM,
                REQUEST_ONE,
                NetlinkAttributes.of(SET_NAME, set),
                nested(SET_ELEMENTS, nested(LIST_ELEM, key)));
        if (found.isEmpty()) {
            return new ElementCount(0, 0);
        }
        NetlinkAttributes element = found.get(0).get(SET_ELEMENTS).get(LIST_ELEM);
        NetlinkAttributes counter = element.all(SET_ELEM_EXPR).isEmpty()
                ? element.get(SET_ELEM_EXPRESSIONS).get(LIST_ELEM)
                : element.get(SET_ELEM_EXPR);
        NetlinkAttributes values = counter.get(EXPR_DATA);
        return new ElementCount(
                values.get(COUNTER_PACKETS).number(), values.get(COUNTER_BYTES).number());
    }

    @Override
    public void close() {
        socket.close();
    }

    private List<String> names(int type, int nameAttribute) {
        return request(type, REQUEST_ALL).stream()
                .map(message -> message.get(nameAttribute).text())
                .toList();
    }

    /** The answers that are about the table. There are none if what was asked for does not exist. */
    private List<NetlinkAttributes> request(int type, int flags, byte[]... attributes) {
        List<byte[]> all = new ArrayList<>(List.of(NetlinkAttributes.of(TABLE, table)));
        Collections.addAll(all, attributes);
        return socket.request(NFNL_SUBSYS_NFTABLES << 8 | type, flags, new byte[] {NFPROTO_INET, 0, 0, 0}, all).stream()
                .filter(answer -> answer.get(TABLE).text().equals(table))
                .toList();
    }
}
