package io.sluice.adapter.outbox;

import io.sluice.store.redis.ChangeSubscriber;
import io.sluice.store.redis.StoreConnection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.context.SmartLifecycle;

/** Runs dispatchers while the application does. They share one subscription, and with none of them there is none. */
public final class OutboxLifecycle implements SmartLifecycle {

    private final StoreConnection redis;
    private final List<? extends OutboxDispatcher> dispatchers;
    private volatile @Nullable ChangeSubscriber subscriber;

    public OutboxLifecycle(StoreConnection redis, List<? extends OutboxDispatcher> dispatchers) {
        this.redis = redis;
        this.dispatchers = dispatchers;
    }

    @Override
    public void start() {
        if (!dispatchers.isEmpty()) {
            ChangeSubscriber started = new ChangeSubscriber(redis);
            subscriber = started;
            dispatchers.forEach(dispatcher -> dispatcher.start(started));
        }
    }

    @Override
    public void stop() {
        ChangeSubscriber running = subscriber;
        if (running != null) {
            running.close();
            dispatchers.forEach(OutboxDispatcher::close);
            subscriber = null;
        }
    }

    @Override
    public boolean isRunning() {
        return subscriber != null;
    }
}
