package io.sluice.adapter.negotiation;

import io.sluice.adapter.sdp.SdpDetails;
import io.sluice.adapter.sdp.SdpFact;
import io.sluice.adapter.sdp.SectionDetails;
import io.sluice.store.format.FormatReader;
import io.sluice.store.format.FormatWriter;

/** The stored form of {@link SdpDetails}, which is one of the {@link NegotiationAdditions}. */
final class SdpDetailsFormat {
    private static final SectionDetails.TcpConnection[] TCP_CONNECTIONS = SectionDetails.TcpConnection.values();

    private SdpDetailsFormat() {}

    static void write(FormatWriter out, SdpDetails details) {
        out.number(Integer.toUnsignedLong(details.originOwner()))
                .list(details.sections(), SdpDetailsFormat::writeSection);
    }

    static SdpDetails read(FormatReader in) {
        return new SdpDetails(in.integer(), in.list(SdpDetailsFormat::readSection));
    }

    private static void writeSection(FormatWriter out, SectionDetails section) {
        out.optional(section.packetTime(), (to, fact) -> to.number(fact.line()).number(fact.microseconds()));
        out.list(
                section.alternatives(),
                (to, fact) -> to.number(fact.line())
                        .address(fact.address())
                        .number(fact.port())
                        .number(fact.rtcpPort()));
        out.flag(section.ice()).code(section.tcpConnection());
        out.optional(section.bundle(), (to, member) -> to.number(member.group()).number(member.position()));
    }

    private static SectionDetails readSection(FormatReader in) {
        return new SectionDetails(
                in.optional(from -> new SdpFact.PacketTime(from.integer(), from.number())),
                in.list(from ->
                        new SdpFact.Alternative(from.integer(), from.address(), from.integer(), from.integer())),
                in.flag(),
                in.code(TCP_CONNECTIONS),
                in.optional(from -> new SectionDetails.BundleMember(from.integer(), from.integer())));
    }
}
