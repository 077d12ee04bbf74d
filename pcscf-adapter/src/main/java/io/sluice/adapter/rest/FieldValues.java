package io.sluice.adapter.rest;

import static java.util.Objects.requireNonNull;

import io.sluice.adapter.negotiation.RefusedException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The values of the fields that a route declares, read and validated. */
final class FieldValues {
    private final Map<String, @Nullable Object> values = new HashMap<>();

    /** Reads every field of the route, and refuses the request if a required one is missing. */
    FieldValues(SessionRoute route, RequestFields given, FieldType.Context context) {
        for (Field<?> field : route.fields()) {
            Object value = given.parse(field, context);
            if (value == null && route.requires(field)) {
                throw RefusedException.badRequest("'" + field.key() + "' is missing");
            }
            values.put(field.key(), value);
        }
    }

    /** The value of a required field. */
    <T> T get(Field<T> field) {
        return requireNonNull(find(field), field.key());
    }

    boolean isTrue(Field<Boolean> flag) {
        return Boolean.TRUE.equals(find(flag));
    }

    /** The value of an optional field. */
    @SuppressWarnings("unchecked") // The field's own parser made the value.
    <T> @Nullable T find(Field<T> field) {
        if (!values.containsKey(field.key())) {
            throw new IllegalArgumentException("the route does not declare the field " + field.key());
        }
        return (T) values.get(field.key());
    }
}
