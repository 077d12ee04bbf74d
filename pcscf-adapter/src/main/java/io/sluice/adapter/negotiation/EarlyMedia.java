package io.sluice.adapter.negotiation;

import io.sluice.go.Direction;
import io.sluice.session.media.StoredEnum;
import java.util.ArrayList;
import java.util.List;

/**
 * The directions of a P-Early-Media header (RFC 5009 8), one for each {@code m=} line; the last stands for the rest.
 */
public record EarlyMedia(List<Value> values) {
    /** No header, or one with no direction in it, which asks for nothing. */
    public static final EarlyMedia NOT_GIVEN = new EarlyMedia(List.of());

    /** A direction parameter, as the callee sees it. */
    public enum Value implements StoredEnum {
        SENDRECV(1),
        SENDONLY(2),
        RECVONLY(3),
        INACTIVE(4);

        private final int code;

        Value(int code) {
            this.code = code;
        }

        @Override
        public int code() {
            return code;
        }

        public boolean allows(Direction direction, Party caller) {
            return this == SENDRECV || this == (Party.senderOf(direction) == caller ? RECVONLY : SENDONLY);
        }
    }

    /** Parameters that are not directions, such as {@code gated} and {@code supported}, are passed over. */
    public static EarlyMedia parse(String header) {
        List<Value> values = new ArrayList<>();
        for (String parameter : header.split(",", -1)) {
            for (Value value : Value.values()) {
                if (value.name().equalsIgnoreCase(parameter.strip())) {
                    values.add(value);
                }
            }
        }
        return new EarlyMedia(List.copyOf(values));
    }

    public boolean isGiven() {
        return !values.isEmpty();
    }

    /** The value for a component of a header that {@linkplain #isGiven is given}. */
    public Value of(int component) {
        return values.get(Math.min(component, values.size()) - 1);
    }
}
