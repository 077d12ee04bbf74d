package io.sluice.adapter.sdp;

import io.sluice.session.media.StoredEnum;

/** The lines that say one word or one number. */
public enum SdpAttribute implements StoredEnum {
    AS(1, "b=AS:"),
    TIAS(2, "b=TIAS:"),
    RS(3, "b=RS:"),
    RR(4, "b=RR:"),
    /** Its value is in millionths of a packet a second. */
    MAXPRATE(5, "a=maxprate:"),
    SENDRECV(6, "a=sendrecv"),
    SENDONLY(7, "a=sendonly"),
    RECVONLY(8, "a=recvonly"),
    INACTIVE(9, "a=inactive"),
    RTCP_MUX(10, "a=rtcp-mux"),
    SETUP_ACTIVE(11, "a=setup:active"),
    SETUP_PASSIVE(12, "a=setup:passive");

    private final int code;
    private final String text;

    SdpAttribute(int code, String text) {
        this.code = code;
        this.text = text;
    }

    @Override
    public int code() {
        return code;
    }

    String text() {
        return text;
    }

    public boolean hasValue() {
        return text.endsWith(":");
    }

    /** The first of the attributes that exclude one another, of which a section keeps one. */
    SdpAttribute family() {
        return switch (this) {
            case SENDONLY, RECVONLY, INACTIVE -> SENDRECV;
            case SETUP_PASSIVE -> SETUP_ACTIVE;
            default -> this;
        };
    }
}
