package io.sluice.adapter.sdp;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;

/** Turns a host name in a {@code c=} line into addresses. */
@FunctionalInterface
public interface HostNameResolver {
    /** Refuses every name. */
    HostNameResolver REFUSED = name -> {
        throw new UnknownHostException("is a host name; send an address, or turn on sluice.sdp.resolve-host-names");
    };

    /**
     * The addresses of a name.
     *
     * @throws UnknownHostException with the rest of a sentence that begins with the name
     */
    List<InetAddress> resolve(String name) throws UnknownHostException;
}
