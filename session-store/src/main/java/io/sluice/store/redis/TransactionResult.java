package io.sluice.store.redis;

import io.sluice.session.Session;
import io.sluice.session.SessionKey;
import java.util.Map;

/**
 * What a transaction's function returns.
 *
 * @param sessions all the transaction's sessions as they are to be; one left out is deleted
 */
public record TransactionResult<T>(T result, Map<SessionKey, Session> sessions) {}
