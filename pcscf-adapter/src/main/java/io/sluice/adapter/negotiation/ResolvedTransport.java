package io.sluice.adapter.negotiation;

import org.jspecify.annotations.Nullable;

/**
 * What {@link TransportResolver} found for a component, beyond its own two sections. Each part is null where those hold.
 *
 * @param active the party that opened the TCP connection in an earlier exchange
 */
record ResolvedTransport(
        @Nullable TransportAddress ue,
        @Nullable TransportAddress network,
        @Nullable Party active) {
    static final ResolvedTransport NONE = new ResolvedTransport(null, null, null);

    static ResolvedTransport of(MediaEndpoints endpoints) {
        return new ResolvedTransport(
                unlessOwn(endpoints.of(Party.UE)), unlessOwn(endpoints.of(Party.NETWORK)), endpoints.keptActive());
    }

    MediaEndpoints applyTo(MediaEndpoints written) {
        return written.map(end -> {
                    TransportAddress address = end.party() == Party.UE ? ue : network;
                    return address == null ? end : end.at(address);
                })
                .keeping(active);
    }

    private static @Nullable TransportAddress unlessOwn(MediaEndpoint end) {
        return end.transportAddress().source() == TransportAddress.Source.SECTION ? null : end.transportAddress();
    }
}
