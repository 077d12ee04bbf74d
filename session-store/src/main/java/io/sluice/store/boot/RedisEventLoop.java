package io.sluice.store.boot;

import io.lettuce.core.resource.EventLoopGroupProvider;
import io.lettuce.core.resource.Transports;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import java.util.concurrent.TimeUnit;

/** The one thread of Redis I/O. The PDF puts its COPS connections on it too, so that a decision never changes thread. */
public final class RedisEventLoop implements AutoCloseable {
    private final EventLoopGroupProvider provider;
    private final EventLoopGroup group;

    RedisEventLoop(EventLoopGroupProvider provider) {
        this.provider = provider;
        group = provider.allocate(Transports.eventLoopGroupClass());
    }

    public EventLoop loop() {
        return group.next();
    }

    /** The thread ends once the Redis client has let go of it too. */
    @Override
    public void close() {
        provider.release(group, 0, 1, TimeUnit.SECONDS);
    }
}
