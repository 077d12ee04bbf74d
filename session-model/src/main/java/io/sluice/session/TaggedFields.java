package io.sluice.session;

import io.sluice.go.Octets;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The {@link TaggedField}s of one record, still encoded. It includes those that a later release wrote and this one does
 * not know, so that they are written back with the record.
 */
public record TaggedFields(Map<Integer, Octets> byTag) {

    public static final TaggedFields NONE = new TaggedFields(Map.of());

    public TaggedFields {
        byTag = Map.copyOf(byTag);
    }

    /** Null if the record does not have the field. */
    public <T> @Nullable T get(TaggedField<T> field) {
        Octets value = byTag.get(field.tag());
        return value == null ? null : field.decoder().apply(value);
    }

    /** Sets the field, or with null leaves it as it is. */
    public <T> TaggedFields withIfGiven(TaggedField<T> field, @Nullable T value) {
        return value == null ? this : with(field, value);
    }

    /** Sets the field, or with null removes it. */
    public <T> TaggedFields with(TaggedField<T> field, @Nullable T value) {
        Octets encoded = value == null ? null : field.encoder().apply(value);
        if (Objects.equals(encoded, byTag.get(field.tag()))) {
            return this;
        }
        Map<Integer, Octets> next = new HashMap<>(byTag);
        next.compute(field.tag(), (tag, old) -> encoded);
        return new TaggedFields(next);
    }
}
