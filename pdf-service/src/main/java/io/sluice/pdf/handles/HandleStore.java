package io.sluice.pdf.handles;

import io.sluice.session.Session;
import io.sluice.session.SessionKey;
import io.sluice.store.redis.TransactionResult;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** What the handles of one connection need of the store. */
public interface HandleStore {

    boolean isReachable();

    /** As {@link io.sluice.store.redis.SessionStore#transact}. It fails if the GGSN has since opened a newer connection. */
    <T> CompletableFuture<T> transact(
            List<SessionKey> keys, Function<Map<SessionKey, Session>, TransactionResult<T>> change);

    /** Changes each session in which an older connection of this GGSN has bearers. */
    CompletableFuture<?> updateSessionsOfOlderConnections(UnaryOperator<Session> change);

    /** Has the bearers that are still on older connections count as deleted. */
    void endOlderConnections();
}
