package io.sluice.store.redis;

import static io.sluice.store.redis.LuaScript.argument;

import java.security.SecureRandom;
import java.time.Duration;

/** Lets one process at a time do a periodic job. */
final class Lease {

    private final StoreConnection redis;
    private final byte[][] key;
    private final Duration length;
    private final byte[] self = argument(new SecureRandom().nextLong());

    Lease(StoreConnection redis, String name, Duration length) {
        this.redis = redis;
        this.length = length;
        key = new byte[][] {Partition.ALL.get(0).key(name)};
    }

    /** Takes or renews it, unless another process holds it. It blocks. */
    boolean take() {
        return redis.run(LuaScript.LEASE, key, self, argument(length.toMillis()))
                .join();
    }
}
