package io.sluice.gateway.kernel;

import com.sun.jna.LastErrorException;
import com.sun.jna.NativeLong;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/** Sends a netlink request, and gathers its answers (netlink(7)). For one thread. */
final class NetlinkSocket implements AutoCloseable {

    static final int REQUEST_ONE = 0x005;
    static final int REQUEST_ALL = 0x301;

    private static final int AF_NETLINK = 16;
    private static final int SOCK_RAW = 3;
    private static final int HEADER = 16;
    private static final int NLMSG_ERROR = 2;
    private static final int NLMSG_DONE = 3;

    private final int socket;
    private final ByteBuffer input = ByteBuffer.allocateDirect(1 << 16).order(ByteOrder.nativeOrder());

    NetlinkSocket(int protocol) {
        try {
            socket = Libc.INSTANCE.socket(AF_NETLINK, SOCK_RAW | Libc.SOCK_CLOEXEC, protocol);
        } catch (LastErrorException e) {
            throw new KernelException("this kernel has no nftables, or this process may not open a netlink socket");
        }
    }

    /**
     * The attributes of each answer. There are none if what was asked for does not exist.
     *
     * @param familyHeader the fixed part that comes before the attributes, in the request and in each answer
     */
    List<NetlinkAttributes> request(int type, int flags, byte[] familyHeader, List<byte[]> attributes) {
        send(type, flags, familyHeader, attributes);
        List<NetlinkAttributes> answers = new ArrayList<>();
        while (true) {
            int length = receive();
            for (int at = 0; at < length; at += NetlinkAttributes.aligned(input.getInt(at))) {
                int kind = input.getChar(at + Integer.BYTES);
                if (kind == NLMSG_ERROR || kind == NLMSG_DONE) {
                    requireSuccess(-input.getInt(at + HEADER));
                    return answers;
                }
                byte[] body = new byte[input.getInt(at) - HEADER - familyHeader.length];
                input.get(at + HEADER + familyHeader.length, body);
                answers.add(new NetlinkAttributes(ByteBuffer.wrap(body)));
            }
        }
    }

    @Override
    public void close() {
        Libc.INSTANCE.close(socket);
    }

    private void send(int type, int flags, byte[] familyHeader, List<byte[]> attributes) {
        ByteBuffer out = ByteBuffer.allocate(HEADER
                        + familyHeader.length
                        + attributes.stream().mapToInt(each -> each.length).sum())
                .order(ByteOrder.nativeOrder());
        out.putInt(out.capacity())
                .putShort((short) type)
                .putShort((short) flags)
                .putLong(0)
                .put(familyHeader);
        attributes.forEach(out::put);
        try {
            Libc.INSTANCE.send(socket, out.array(), new NativeLong(out.capacity()), 0);
        } catch (LastErrorException e) {
            throw new KernelException("netlink refused a request: " + e.getMessage());
        }
    }

    private int receive() {
        while (true) {
            try {
                return Libc.INSTANCE
                        .recv(socket, input, new NativeLong(input.capacity()), 0)
                        .intValue();
            } catch (LastErrorException e) {
                if (e.getErrorCode() != Libc.EINTR) {
                    throw new KernelException("netlink gave no answer: " + e.getMessage());
                }
            }
        }
    }

    private static void requireSuccess(int errno) {
        if (errno == Libc.EPERM) {
            throw new KernelException("it may not change the firewall (run it as root, or with CAP_NET_ADMIN)");
        }
        if (errno != 0 && errno != Libc.ENOENT && errno != Libc.ENODEV) {
            throw new KernelException("the kernel answered a netlink request with error " + errno);
        }
    }
}
