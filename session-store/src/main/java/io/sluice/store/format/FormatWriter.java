package io.sluice.store.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sluice.go.Octets;
import io.sluice.session.TaggedFields;
import io.sluice.session.media.StoredEnum;
import java.net.InetAddress;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Writes the primitives of the stored format; {@link FormatReader} has a method of the same name for each. */
public final class FormatWriter {
    private final TaggedSection section = new TaggedSection();
    private byte[] buffer;
    private int length;

    public FormatWriter(int expectedLength) {
        buffer = new byte[expectedLength];
    }

    /** Seven bits a byte, low bits first; small numbers that are not negative are the shortest. */
    public FormatWriter number(long value) {
        reserve(10);
        long rest = value;
        while ((rest & ~0x7FL) != 0) {
            buffer[length++] = (byte) (rest | 0x80);
            rest >>>= 7;
        }
        buffer[length++] = (byte) rest;
        return this;
    }

    /** Always eight bytes. */
    public FormatWriter fixed(long value) {
        reserve(Long.BYTES);
        for (int shift = 56; shift >= 0; shift -= 8) {
            buffer[length++] = (byte) (value >>> shift);
        }
        return this;
    }

    public FormatWriter flag(boolean value) {
        return number(value ? 1 : 0);
    }

    public FormatWriter code(StoredEnum value) {
        return number(value.code());
    }

    /** To the millisecond. */
    public FormatWriter time(Instant value) {
        return number(value.toEpochMilli());
    }

    public FormatWriter bytes(Octets value) {
        return sized(value.toByteArray());
    }

    public FormatWriter text(String value) {
        return sized(value.getBytes(UTF_8));
    }

    public FormatWriter address(InetAddress value) {
        return sized(value.getAddress());
    }

    public <T> FormatWriter optional(@Nullable T value, BiConsumer<FormatWriter, T> write) {
        flag(value != null);
        if (value != null) {
            write.accept(this, value);
        }
        return this;
    }

    public <T> FormatWriter list(List<T> values, BiConsumer<FormatWriter, T> write) {
        number(values.size());
        for (int i = 0; i < values.size(); i++) {
            write.accept(this, values.get(i));
        }
        return this;
    }

    /** The fields go to the {@link TaggedSection}, and take no room here. Something else must be written between two calls. */
    public FormatWriter tagged(TaggedFields fields) {
        section.put(length, fields);
        return this;
    }

    public byte[] toByteArray() {
        return section.appendTo(Arrays.copyOf(buffer, length));
    }

    public Octets toBytes() {
        return Octets.of(toByteArray());
    }

    private FormatWriter sized(byte[] value) {
        number(value.length).reserve(value.length);
        System.arraycopy(value, 0, buffer, length, value.length);
        length += value.length;
        return this;
    }

    private void reserve(int more) {
        if (length + more > buffer.length) {
            buffer = Arrays.copyOf(buffer, Math.max(buffer.length * 2, length + more));
        }
    }
}
