package io.sluice.adapter.sdp;

import java.math.BigDecimal;
import java.net.InetAddress;
import org.jspecify.annotations.Nullable;

/** What one SDP line said. */
public sealed interface SdpFact {
    int line();

    /** The line written out again, as far as policy reads it. */
    String text();

    /** An {@code m=} line. Port 0 removes the component. */
    record Media(int line, MediaType type, int port, int portCount, Transport transport) implements SdpFact {
        @Override
        public String text() {
            return "m=" + type.word() + " " + port + (portCount > 1 ? "/" + portCount : "");
        }
    }

    /** A {@code c=} line. */
    record Connection(int line, InetAddress address) implements SdpFact {
        @Override
        public String text() {
            return "c=" + typed(address);
        }
    }

    /** An {@code a=rtcp} line (RFC 3605). */
    record Rtcp(int line, int port, @Nullable InetAddress address) implements SdpFact {
        @Override
        public String text() {
            return "a=rtcp:" + port + (address == null ? "" : " " + typed(address));
        }
    }

    /** An {@code a=altc} line (RFC 6947). The RTCP port is 0 if it names none. */
    record Alternative(int line, InetAddress address, int port, int rtcpPort) implements SdpFact {
        @Override
        public String text() {
            return "a=altc:" + (IpAddresses.isV6(address) ? "IP6 " : "IP4 ") + IpAddresses.text(address) + " " + port
                    + (rtcpPort == 0 ? "" : "/" + rtcpPort);
        }
    }

    /** An {@code a=ptime} line. */
    record PacketTime(int line, long microseconds) implements SdpFact {
        @Override
        public String text() {
            return "a=ptime:"
                    + BigDecimal.valueOf(microseconds, 3).stripTrailingZeros().toPlainString();
        }
    }

    /**
     * An audio codec whose bit rate is known, from an {@code a=rtpmap} line or a static payload type.
     *
     * @param section the number of its section's {@code m=} line
     * @param bitRate of its payload at its highest mode; 0 if the section does not say
     * @param adaptive the SDP sets it no highest mode, and it keeps within a stated bandwidth
     */
    record Codec(int line, int section, String name, long bitRate, boolean adaptive) implements SdpFact {
        @Override
        public String text() {
            return name;
        }
    }

    /** A bandwidth or an attribute. The value is 0 where the attribute has none. */
    record Attribute(int line, SdpAttribute attribute, long value) implements SdpFact {
        @Override
        public String text() {
            if (attribute == SdpAttribute.MAXPRATE) {
                return attribute.text()
                        + BigDecimal.valueOf(value, 6).stripTrailingZeros().toPlainString();
            }
            return attribute.hasValue() ? attribute.text() + value : attribute.text();
        }
    }

    private static String typed(InetAddress address) {
        return (IpAddresses.isV6(address) ? "IN IP6 " : "IN IP4 ") + IpAddresses.text(address);
    }
}
