package io.sluice.adapter.sdp;

/** SDP that cannot be used, with the line at fault. */
public final class SdpException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final int line;

    public SdpException(int line, String cause) {
        super("line " + line + ": " + cause, null, false, false);
        this.line = line;
    }

    /** Counted from 1, within the SDP itself when that is part of a multipart body. */
    public int line() {
        return line;
    }
}
