package io.sluice.session.media;

/** One IP flow of a component, in both directions. */
public record Flow(int number, Kind kind, Lane uplink, Lane downlink) {
    /** What a flow carries. */
    public enum Kind implements Coded {
        MEDIA(1),
        RTCP(2),
        /** Media and RTCP on one port (RFC 5761). */
        MUXED(3);

        private final int code;

        Kind(int code) {
            this.code = code;
        }

        @Override
        public int code() {
            return code;
        }
    }

    public Flow closed() {
        return new Flow(number, kind, uplink.closed(), downlink.closed());
    }
}
