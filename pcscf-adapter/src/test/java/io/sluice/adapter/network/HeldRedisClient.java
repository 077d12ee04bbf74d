package io.sluice.adapter.network;

import io.lettuce.core.RedisChannelWriter;
import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisException;
import io.lettuce.core.RedisURI;
import io.lettuce.core.StatefulRedisConnectionImpl;
import io.lettuce.core.codec.RedisCodec;
import io.lettuce.core.output.CommandOutput;
import io.lettuce.core.output.ObjectOutput;
import io.lettuce.core.protocol.AsyncCommand;
import io.lettuce.core.protocol.Command;
import io.lettuce.core.protocol.PushHandler;
import io.lettuce.core.protocol.RedisCommand;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** A client of a real Redis that holds back one thread's commands, so that a test decides when each runs, and whether its reply arrives. */
final class HeldRedisClient extends RedisClient {

    /** In the order in which they were sent. */
    final List<HeldCommand> held = new ArrayList<>();

    private volatile Thread heldThread;

    /** A command that has not reached Redis. */
    interface HeldCommand {
        /** Has Redis run it, and throws the reply away. */
        void run();

        void runAndReply();

        /** Tells the sender that it failed. It can still be {@link #run}, as one that timed out can. */
        void fail();
    }

    HeldRedisClient(RedisURI redis) {
        super(null, redis);
    }

    void holdThisThread() {
        heldThread = Thread.currentThread();
    }

    @Override
    protected <K, V> StatefulRedisConnectionImpl<K, V> newStatefulRedisConnection(
            RedisChannelWriter writer, PushHandler pushes, RedisCodec<K, V> codec, Duration timeout) {
        return new StatefulRedisConnectionImpl<>(writer, pushes, codec, timeout) {
            @Override
            public <T> RedisCommand<K, V, T> dispatch(RedisCommand<K, V, T> command) {
                if (!Thread.currentThread().equals(heldThread)) {
                    return super.dispatch(command);
                }
                held.add(new HeldCommand() {
                    @Override
                    public void run() {
                        send(new ObjectOutput<>(codec));
                    }

                    @Override
                    public void runAndReply() {
                        Throwable failure = send(command.getOutput());
                        if (failure == null) {
                            command.complete();
                        } else {
                            command.completeExceptionally(failure);
                        }
                    }

                    @Override
                    public void fail() {
                        command.completeExceptionally(new RedisException("lost on the way"));
                    }

                    private <R> Throwable send(CommandOutput<K, V, R> output) {
                        AsyncCommand<K, V, R> copy =
                                new AsyncCommand<>(new Command<>(command.getType(), output, command.getArgs()));
                        writer.write(copy);
                        return copy.handle((reply, failure) -> failure).join();
                    }
                });
                return command;
            }
        };
    }
}
