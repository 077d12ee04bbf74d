package io.sluice.system.kamailio;

import io.sluice.ggsn.Packet;

/** Where a party receives audio. */
record AudioEndpoint(String address, int port) {
    /** The end of a SIP message that has this party's SDP. */
    String sdp(String direction) {
        return String.join(
                "\n",
                "Content-Type: application/sdp",
                "",
                "v=0",
                "s=$ru",
                "c=IN IP4 " + address,
                "t=0 0",
                "m=audio " + port + " RTP/AVP 8",
                "b=AS:80",
                "a=" + direction);
    }

    Packet to(AudioEndpoint other) {
        return Packet.udp(address, port, other.address, other.port);
    }
}
