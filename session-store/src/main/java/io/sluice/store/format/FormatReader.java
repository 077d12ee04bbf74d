package io.sluice.store.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sluice.go.Octets;
import io.sluice.session.TaggedFields;
import io.sluice.session.media.StoredEnum;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads what {@link FormatWriter} wrote. Anything else ends in a {@link FormatException}. */
public final class FormatReader {
    private static final int IPV6_LENGTH = 16;

    private final byte[] buffer;
    private final int end;
    private final TaggedSection section;
    private int position;

    FormatReader(byte[] buffer, int start, int end, TaggedSection section) {
        this.buffer = buffer;
        this.position = start;
        this.end = end;
        this.section = section;
    }

    /** Reads a whole value. Damage that gives a record an impossible field is a {@link FormatException} too. */
    public static <T> T read(byte[] value, Function<FormatReader, T> read) {
        try {
            int end = TaggedSection.bodyLength(value);
            return read.apply(new FormatReader(value, 0, end, TaggedSection.read(value, end)));
        } catch (IllegalArgumentException | IndexOutOfBoundsException impossible) {
            throw new FormatException("a stored value is damaged: " + impossible.getMessage());
        }
    }

    /** Reads the format version that starts a value, and refuses one that a later release wrote. */
    public int version(int newest) {
        int version = integer();
        if (version < 1 || version > newest) {
            throw new FormatException(
                    "a stored value has format version " + version + "; this release reads up to " + newest);
        }
        return version;
    }

    /** Whether bytes remain. A value that an earlier release wrote ends before the facts that were added since. */
    public boolean hasMore() {
        return position < end;
    }

    public long number() {
        long value = 0;
        for (int shift = 0; ; shift += 7) {
            byte next = buffer[skip(1)];
            value |= (next & 0x7FL) << shift;
            if (next >= 0) {
                return value;
            }
        }
    }

    public int integer() {
        return (int) number();
    }

    public long fixed() {
        return ByteBuffer.wrap(buffer).getLong(skip(Long.BYTES));
    }

    public boolean flag() {
        return number() != 0;
    }

    public <T extends StoredEnum> T code(T[] constants) {
        int code = integer();
        for (T constant : constants) {
            if (constant.code() == code) {
                return constant;
            }
        }
        throw FormatException.unknownCode(code);
    }

    public Instant time() {
        return Instant.ofEpochMilli(number());
    }

    public Octets bytes() {
        int start = skip(integer());
        return Octets.of(Arrays.copyOfRange(buffer, start, position));
    }

    public String text() {
        int start = skip(integer());
        return start == position ? "" : new String(buffer, start, position - start, UTF_8);
    }

    public InetAddress address() {
        int start = skip(integer());
        byte[] address = Arrays.copyOfRange(buffer, start, position);
        try {
            // InetAddress.getByAddress would turn an IPv4-mapped address into an IPv4 one.
            return address.length == IPV6_LENGTH
                    ? Inet6Address.getByAddress(null, address, -1)
                    : InetAddress.getByAddress(address);
        } catch (UnknownHostException e) {
            throw new FormatException("a stored address has " + address.length + " bytes");
        }
    }

    public <T> @Nullable T optional(Function<FormatReader, T> read) {
        return flag() ? read.apply(this) : null;
    }

    public <T> List<T> list(Function<FormatReader, T> read) {
        int size = integer();
        if (size == 0) {
            return List.of();
        }
        if (size == 1) {
            return List.of(read.apply(this));
        }
        List<T> values = new ArrayList<>(available(size));
        for (int i = 0; i < size; i++) {
            values.add(read.apply(this));
        }
        return List.copyOf(values);
    }

    public TaggedFields tagged() {
        return section.get(position);
    }

    private int skip(int count) {
        int start = position;
        position += available(count);
        return start;
    }

    private int available(int count) {
        if (count < 0 || count > end - position) {
            throw new FormatException("a stored value is cut short");
        }
        return count;
    }
}
