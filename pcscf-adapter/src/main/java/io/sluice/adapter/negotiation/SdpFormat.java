package io.sluice.adapter.negotiation;

import io.sluice.adapter.sdp.MediaSection;
import io.sluice.adapter.sdp.MediaType;
import io.sluice.adapter.sdp.Origin;
import io.sluice.adapter.sdp.Sdp;
import io.sluice.adapter.sdp.SdpAttribute;
import io.sluice.adapter.sdp.SdpAttributes;
import io.sluice.adapter.sdp.SdpFact;
import io.sluice.adapter.sdp.Transport;
import io.sluice.store.format.FormatReader;
import io.sluice.store.format.FormatWriter;
import java.util.List;

/** The stored form of an SDP's facts. */
final class SdpFormat {
    private static final MediaType[] MEDIA_TYPES = MediaType.values();
    private static final Transport[] TRANSPORTS = Transport.values();
    private static final SdpAttribute[] ATTRIBUTES = SdpAttribute.values();

    private SdpFormat() {}

    static void write(FormatWriter out, Sdp sdp) {
        out.optional(
                sdp.origin(),
                (to, origin) ->
                        to.number(Integer.toUnsignedLong(origin.session())).number(origin.version()));
        out.list(sdp.bandwidths().all(), SdpFormat::writeAttribute).list(sdp.sections(), SdpFormat::writeSection);
        out.list(sdp.reservationGroups(), SdpFormat::writeNumbers).tagged(sdp.tagged());
    }

    static Sdp read(FormatReader in) {
        return new Sdp(
                in.optional(from -> new Origin(from.integer(), from.number())),
                new SdpAttributes(in.list(SdpFormat::readAttribute)),
                in.list(SdpFormat::readSection),
                in.list(SdpFormat::readNumbers),
                null,
                in.tagged());
    }

    static void writeNumbers(FormatWriter out, List<Integer> numbers) {
        out.list(numbers, (to, number) -> to.number(number));
    }

    static List<Integer> readNumbers(FormatReader in) {
        return in.list(FormatReader::integer);
    }

    static void writeRtcp(FormatWriter out, SdpFact.Rtcp rtcp) {
        out.number(rtcp.line()).number(rtcp.port()).optional(rtcp.address(), FormatWriter::address);
    }

    static SdpFact.Rtcp readRtcp(FormatReader in) {
        return new SdpFact.Rtcp(in.integer(), in.integer(), in.optional(FormatReader::address));
    }

    private static void writeSection(FormatWriter out, MediaSection section) {
        SdpFact.Media media = section.media();
        out.number(media.line())
                .code(media.type())
                .number(media.port())
                .number(media.portCount())
                .code(media.transport());
        out.optional(section.connection(), (to, fact) -> to.number(fact.line()).address(fact.address()));
        out.optional(section.rtcp(), SdpFormat::writeRtcp);
        out.list(section.attributes().all(), SdpFormat::writeAttribute);
    }

    private static MediaSection readSection(FormatReader in) {
        return new MediaSection(
                new SdpFact.Media(in.integer(), in.code(MEDIA_TYPES), in.integer(), in.integer(), in.code(TRANSPORTS)),
                in.optional(from -> new SdpFact.Connection(from.integer(), from.address())),
                in.optional(SdpFormat::readRtcp),
                new SdpAttributes(in.list(SdpFormat::readAttribute)));
    }

    private static void writeAttribute(FormatWriter out, SdpFact.Attribute attributeLine) {
        out.number(attributeLine.line()).code(attributeLine.attribute()).number(attributeLine.value());
    }

    private static SdpFact.Attribute readAttribute(FormatReader in) {
        return new SdpFact.Attribute(in.integer(), in.code(ATTRIBUTES), in.number());
    }
}
