package io.sluice.store.boot;

import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.ChannelPromise;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Resets a connection to Redis that has left a command unanswered for too long, whereupon Lettuce connects again.
 *
 * <p>If the network drops packets silently, TCP would keep such a connection for many minutes, and go on late when the
 * network is back. It would then also deliver the commands that their senders have long given up. A reset discards them.
 */
final class ReplyTimeoutHandler extends ChannelDuplexHandler {
    private static final long CHECK_MILLIS = 250;

    private final long timeoutNanos;
    private @Nullable Future<?> checks;
    private boolean waiting;
    private long waitingSince;

    ReplyTimeoutHandler(Duration timeout) {
        timeoutNanos = timeout.toNanos();
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
        checks = context.executor()
                .scheduleWithFixedDelay(() -> check(context), CHECK_MILLIS, CHECK_MILLIS, TimeUnit.MILLISECONDS);
        context.fireChannelActive();
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        if (checks != null) {
            checks.cancel(false);
        }
        context.fireChannelInactive();
    }

    @Override
    public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
        if (!waiting) {
            waiting = true;
            waitingSince = System.nanoTime();
        }
        context.write(message, promise);
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        waiting = false;
        context.fireChannelRead(message);
    }

    /** Whoever closes a connection with a command unanswered has given that command up. */
    @Override
    public void close(ChannelHandlerContext context, ChannelPromise promise) {
        if (waiting && context.channel().isActive()) {
            context.channel().config().setOption(ChannelOption.SO_LINGER, 0);
        }
        context.close(promise);
    }

    private void check(ChannelHandlerContext context) {
        if (waiting && timeoutNanos > 0 && System.nanoTime() - waitingSince > timeoutNanos) {
            close(context, context.newPromise());
        }
    }
}
