package io.sluice.store.redis;

import io.lettuce.core.codec.ByteArrayCodec;
import io.lettuce.core.protocol.CommandArgs;
import io.netty.buffer.ByteBuf;
import java.nio.ByteBuffer;

/**
 * The arguments of EVAL or EVALSHA, put into RESP in one array by the caller. Lettuce would write each in five pieces, on
 * the one I/O thread.
 */
final class ScriptArguments extends CommandArgs<byte[], byte[]> {
    private static final byte[] CRLF = {'\r', '\n'};

    private final byte[] firstKey;
    private final int count;
    private final byte[] encoded;
    private int length;

    ScriptArguments(byte[] script, byte[][] keys, byte[][] arguments) {
        super(ByteArrayCodec.INSTANCE);
        firstKey = keys[0];
        count = 2 + keys.length + arguments.length;
        byte[][] head = {script, LuaScript.argument(keys.length)};
        encoded = new byte[size(head) + size(keys) + size(arguments)];
        put(head);
        put(keys);
        put(arguments);
    }

    @Override
    public int count() {
        return count;
    }

    /** A Cluster's client routes by it. */
    @Override
    public ByteBuffer getFirstEncodedKey() {
        return ByteBuffer.wrap(firstKey);
    }

    @Override
    public void encode(ByteBuf out) {
        out.writeBytes(encoded);
    }

    /** Each is a bulk string: a dollar sign, its length in decimal, CRLF, its bytes, CRLF. */
    private void put(byte[][] words) {
        for (byte[] word : words) {
            encoded[length++] = '$';
            int digits = digits(word.length);
            for (int at = digits - 1, rest = word.length; at >= 0; at--, rest /= 10) {
                encoded[length + at] = (byte) ('0' + rest % 10);
            }
            length += digits;
            put(CRLF);
            put(word);
            put(CRLF);
        }
    }

    private void put(byte[] bytes) {
        System.arraycopy(bytes, 0, encoded, length, bytes.length);
        length += bytes.length;
    }

    private static int size(byte[][] words) {
        int size = 0;
        for (byte[] word : words) {
            size += 1 + digits(word.length) + word.length + 2 * CRLF.length;
        }
        return size;
    }

    private static int digits(int number) {
        return number < 10 ? 1 : 1 + digits(number / 10);
    }
}
