package io.sluice.session.media;

/** One IP flow of a component, in both directions. */
public record IpFlow(int number, Kind kind, FlowDirection uplink, FlowDirection downlink) {
    /** What a flow carries. */
    public enum Kind implements StoredEnum {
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

    public IpFlow closed() {
        return new IpFlow(number, kind, uplink.closed(), downlink.closed());
    }
}
