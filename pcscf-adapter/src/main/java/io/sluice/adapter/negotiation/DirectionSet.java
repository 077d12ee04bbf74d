package io.sluice.adapter.negotiation;

import io.sluice.go.Direction;
import io.sluice.session.media.StoredEnum;

/** A set of directions. The code is a bit mask. */
public enum DirectionSet implements StoredEnum {
    NONE(0),
    UPLINK(1),
    DOWNLINK(2),
    BOTH(3);

    private final int code;

    DirectionSet(int code) {
        this.code = code;
    }

    static DirectionSet of(boolean uplink, boolean downlink) {
        if (uplink) {
            return downlink ? BOTH : UPLINK;
        }
        return downlink ? DOWNLINK : NONE;
    }

    @Override
    public int code() {
        return code;
    }

    public boolean has(Direction direction) {
        return this == BOTH || this == (direction == Direction.UPLINK ? UPLINK : DOWNLINK);
    }

    DirectionSet plus(DirectionSet other) {
        if (this == NONE || this == other) {
            return other;
        }
        return other == NONE ? this : BOTH;
    }
}
