package io.sluice.adapter.negotiation;

import io.sluice.go.Direction;
import io.sluice.session.media.StoredEnum;

/** Who wrote an SDP: the handset that this P-CSCF serves, or the far end. */
public enum Party implements StoredEnum {
    UE(1),
    NETWORK(2);

    private final int code;

    Party(int code) {
        this.code = code;
    }

    @Override
    public int code() {
        return code;
    }

    /** The party whose packets travel in this direction: uplink is from the UE. */
    public static Party senderOf(Direction direction) {
        return direction == Direction.UPLINK ? UE : NETWORK;
    }

    public static Party receiverOf(Direction direction) {
        return senderOf(direction).other();
    }

    public Party other() {
        return this == UE ? NETWORK : UE;
    }
}
