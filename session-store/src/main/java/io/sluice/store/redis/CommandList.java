package io.sluice.store.redis;

import static io.sluice.store.redis.LuaScript.argument;

import io.lettuce.core.protocol.CommandType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The keys and arguments of a script that ends by running a list of commands; see {@code prelude.lua}. A command can
 * name a key only by its place among the script's keys, so none goes undeclared.
 */
final class CommandList {
    private static final byte[][] SMALL_NUMBERS =
            IntStream.range(0, 8).mapToObj(LuaScript::argument).toArray(byte[][]::new);

    private final List<byte[]> keys = new ArrayList<>();
    private final List<byte[]> arguments = new ArrayList<>();

    /** Starts with the script's own key and arguments. */
    CommandList(byte[] firstKey, byte[]... firstArguments) {
        keys.add(firstKey);
        Collections.addAll(arguments, firstArguments);
    }

    void add(CommandType command, byte[] key, byte[]... rest) {
        int index = 0;
        while (index < keys.size() && !Arrays.equals(keys.get(index), key)) {
            index++;
        }
        if (index == keys.size()) {
            keys.add(key);
        }
        append(command, index + 1, rest);
    }

    /** Adds members to a sorted set in which every score is zero. */
    void addMembers(byte[] key, List<byte[]> members) {
        if (members.isEmpty()) {
            return;
        }
        List<byte[]> words = new ArrayList<>();
        members.forEach(member -> Collections.addAll(words, number(0), member));
        add(CommandType.ZADD, key, words.toArray(byte[][]::new));
    }

    void publish(byte[] channel, byte[] message) {
        append(CommandType.PUBLISH, 0, channel, message);
    }

    byte[][] keys() {
        return keys.toArray(byte[][]::new);
    }

    byte[][] arguments() {
        return arguments.toArray(byte[][]::new);
    }

    private void append(CommandType command, int keyNumber, byte[]... rest) {
        Collections.addAll(arguments, command.getBytes(), number(keyNumber), number(rest.length));
        Collections.addAll(arguments, rest);
    }

    private static byte[] number(int value) {
        return value < SMALL_NUMBERS.length ? SMALL_NUMBERS[value] : argument(value);
    }
}
