package io.sluice.adapter.rest;

import io.sluice.adapter.explain.Enforcement;
import io.sluice.session.ConnectionId;
import io.sluice.session.Session;
import io.sluice.store.redis.ConnectionRegistry;
import java.time.Clock;
import java.util.Set;

/** Asks the store which GGSNs of a session are connected. It waits for Redis, but only if the answer matters. */
public final class EnforcementReader {

    private final ConnectionRegistry registry;
    private final Clock clock;

    EnforcementReader(ConnectionRegistry registry, Clock clock) {
        this.registry = registry;
        this.clock = clock;
    }

    /** If Redis fails, the GGSN counts as away. A write that has been stored must not fail for the sake of its reply. */
    public Enforcement read(Session session) {
        Set<ConnectionId> connections = Enforcement.connectionsToCheck(session);
        connections.removeIf(connection -> !registry.isConnected(connection, clock.instant())
                .exceptionally(failure -> false)
                .join());
        return new Enforcement(connections);
    }
}
