package io.sluice.gateway.bearer;

import io.sluice.go.Binding;
import java.net.InetAddress;
import java.util.List;
import java.util.Set;

/**
 * The contexts that a session needs.
 *
 * @param bindings one for each context
 * @param downlinkAddresses where the session's downlink filters lead
 */
public record WantedBearers(List<Binding> bindings, Set<InetAddress> downlinkAddresses) {
    public static final WantedBearers NONE = new WantedBearers(List.of(), Set.of());
}
