package io.sluice.pdf.cops;

import io.sluice.pdf.PdfServices;
import io.sluice.pdf.handles.HandleStore;
import io.sluice.session.Session;
import io.sluice.session.SessionKey;
import io.sluice.store.redis.TransactionResult;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** The store as the handles of one connection see it, through that connection's lease. */
record LeasedStore(PdfServices services, ConnectionLease lease) implements HandleStore {

    @Override
    public boolean isReachable() {
        return services.redis().isReachable();
    }

    @Override
    public <T> CompletableFuture<T> transact(
            List<SessionKey> keys, Function<Map<SessionKey, Session>, TransactionResult<T>> change) {
        return lease.whileCurrent(() -> services.sessions().transact(keys, change));
    }

    @Override
    public CompletableFuture<?> updateSessionsOfOlderConnections(UnaryOperator<Session> change) {
        return services.connections()
                .forEachSessionOfOlder(
                        lease.connection, key -> services.sessions().updateIfPresent(key, change));
    }

    /** Should this fail, the older connections end anyway when their grace runs out. */
    @Override
    public void endOlderConnections() {
        services.connections().endOlder(lease.connection, services.clock().instant());
    }
}
