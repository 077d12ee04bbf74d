package io.sluice.adapter.negotiation;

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

    public Party other() {
        return this == UE ? NETWORK : UE;
    }

    /** The name on the REST interface. */
    public String label() {
        return this == UE ? "ue" : "network";
    }
}
