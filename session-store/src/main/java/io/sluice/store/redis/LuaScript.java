package io.sluice.store.redis;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.lettuce.core.RedisNoScriptException;
import io.lettuce.core.api.async.BaseRedisAsyncCommands;
import io.lettuce.core.codec.Base16;
import io.lettuce.core.codec.ByteArrayCodec;
import io.lettuce.core.output.BooleanOutput;
import io.lettuce.core.output.CommandOutput;
import io.lettuce.core.output.IntegerOutput;
import io.lettuce.core.output.ValueListOutput;
import io.lettuce.core.output.ValueOutput;
import io.lettuce.core.protocol.CommandArgs;
import io.lettuce.core.protocol.CommandType;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;
import java.util.function.Function;

/** A Lua script from the resources beside this class, and the type of its reply. */
final class LuaScript<T> {
    static final LuaScript<byte[]> COMMIT = new LuaScript<>("commit.lua", ValueOutput::new);
    static final LuaScript<byte[]> BOOK = new LuaScript<>("book.lua", ValueOutput::new);
    static final LuaScript<Long> REPAIR = new LuaScript<>("repair.lua", IntegerOutput::new);
    static final LuaScript<byte[]> MARK = new LuaScript<>("mark.lua", ValueOutput::new);
    static final LuaScript<List<byte[]>> CLAIM = new LuaScript<>("claim.lua", ValueListOutput::new);
    static final LuaScript<byte[]> CLAIM_ONE = new LuaScript<>("claim-one.lua", ValueOutput::new);
    static final LuaScript<Long> CONNECTIONS = new LuaScript<>("connections.lua", IntegerOutput::new);
    static final LuaScript<Boolean> LEASE = new LuaScript<>("lease.lua", BooleanOutput::new);

    private final byte[] source;
    private final byte[] digest;
    private final Function<ByteArrayCodec, CommandOutput<byte[], byte[], T>> reply;

    private LuaScript(String name, Function<ByteArrayCodec, CommandOutput<byte[], byte[], T>> reply) {
        this.reply = reply;
        source = argument(read("prelude.lua") + read(name));
        digest = argument(Base16.digest(source));
    }

    /** Runs the script by its digest or, if that server has not seen it yet, by its source. */
    CompletionStage<T> run(BaseRedisAsyncCommands<byte[], byte[]> redis, byte[][] keys, byte[][] arguments) {
        BiFunction<CommandType, byte[], CompletionStage<T>> send = (command, script) -> redis.dispatch(
                command,
                reply.apply(ByteArrayCodec.INSTANCE),
                new CommandArgs<>(ByteArrayCodec.INSTANCE)
                        .add(script)
                        .add(keys.length)
                        .addKeys(keys)
                        .addValues(arguments));
        return send.apply(CommandType.EVALSHA, digest)
                .exceptionallyCompose(failure -> StoreException.unwrap(failure) instanceof RedisNoScriptException
                        ? send.apply(CommandType.EVAL, source)
                        : CompletableFuture.failedFuture(failure));
    }

    static byte[] argument(String text) {
        return text.getBytes(UTF_8);
    }

    static byte[] argument(long number) {
        return argument(Long.toString(number));
    }

    static byte[] argument(Instant time) {
        return argument(time.toEpochMilli());
    }

    private static String read(String name) {
        try (InputStream in = requireNonNull(LuaScript.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
