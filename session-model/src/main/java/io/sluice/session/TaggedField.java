package io.sluice.session;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sluice.go.Octets;
import java.time.Instant;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;

/**
 * An optional fact of a stored record, such as a {@link Session} or a {@link Bearer}. Declaring it as a constant of that
 * record is all that storing it takes.
 *
 * @param tag its number among that record's fields. Once released, it is never given to another field.
 */
public record TaggedField<T>(int tag, Function<T, Octets> encoder, Function<Octets, T> decoder) {

    public static TaggedField<String> text(int tag) {
        return new TaggedField<>(
                tag, text -> Octets.of(text.getBytes(UTF_8)), octets -> new String(octets.toByteArray(), UTF_8));
    }

    /** A value that is stored as text. */
    public static <T> TaggedField<T> text(int tag, Function<T, String> write, Function<String, T> read) {
        TaggedField<String> text = text(tag);
        return new TaggedField<>(tag, write.andThen(text.encoder), text.decoder.andThen(read));
    }

    /** To the millisecond. */
    public static TaggedField<Instant> time(int tag) {
        return text(
                tag, time -> Long.toString(time.toEpochMilli()), text -> Instant.ofEpochMilli(Long.parseLong(text)));
    }

    /** A constant, stored by its name. One that a later release has added reads as {@code unknown}. */
    public static <E extends Enum<E>> TaggedField<E> constant(int tag, E unknown) {
        TaggedField<String> name = text(tag);
        Map<Octets, E> byName = new HashMap<>();
        EnumSet.allOf(unknown.getDeclaringClass()).forEach(each -> byName.put(name.encoder.apply(each.name()), each));
        return new TaggedField<>(
                tag, value -> name.encoder.apply(value.name()), octets -> byName.getOrDefault(octets, unknown));
    }
}
