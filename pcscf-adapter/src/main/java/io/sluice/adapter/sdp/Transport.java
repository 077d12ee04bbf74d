package io.sluice.adapter.sdp;

import io.sluice.session.media.StoredEnum;

/** What an {@code m=} line's transport means for policy. */
public enum Transport implements StoredEnum {
    UDP(1),
    RTP_OVER_UDP(2),
    TCP(3),
    RTP_OVER_TCP(4);

    private final int code;

    Transport(int code) {
        this.code = code;
    }

    @Override
    public int code() {
        return code;
    }

    static Transport named(TextCursor name) {
        boolean rtp = name.contains("rtp");
        if (name.contains("tcp") || name.startsWith("tls")) {
            return rtp ? RTP_OVER_TCP : TCP;
        }
        return rtp ? RTP_OVER_UDP : UDP;
    }

    public boolean isTcp() {
        return this == TCP || this == RTP_OVER_TCP;
    }

    public boolean hasRtcp() {
        return this == RTP_OVER_UDP || this == RTP_OVER_TCP;
    }

    /** The IP protocol number. */
    public int protocol() {
        return isTcp() ? 6 : 17;
    }
}
