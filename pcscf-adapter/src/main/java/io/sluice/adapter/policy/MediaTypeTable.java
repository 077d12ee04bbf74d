package io.sluice.adapter.policy;

import static java.util.Objects.requireNonNull;

import io.sluice.adapter.sdp.MediaType;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.BiFunction;

/** A value for each media type. A type with no entry of its own takes that of {@link MediaType#OTHER}. */
public record MediaTypeTable<T>(Map<MediaType, T> entries) {
    public MediaTypeTable {
        entries = Map.copyOf(entries);
    }

    T get(MediaType type) {
        return requireNonNull(entries.getOrDefault(type, entries.get(MediaType.OTHER)));
    }

    /** A table with the same media types, and the values that {@code replacement} makes of these. */
    public MediaTypeTable<T> replaceAll(BiFunction<MediaType, T, T> replacement) {
        Map<MediaType, T> next = new EnumMap<>(entries);
        next.replaceAll(replacement);
        return new MediaTypeTable<>(next);
    }
}
