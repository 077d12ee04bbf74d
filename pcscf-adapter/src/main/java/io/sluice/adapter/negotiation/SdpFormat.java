package io.sluice.adapter.negotiation;

import io.sluice.adapter.sdp.Attribute;
import io.sluice.adapter.sdp.Fact;
import io.sluice.adapter.sdp.MediaSection;
import io.sluice.adapter.sdp.MediaType;
import io.sluice.adapter.sdp.Origin;
import io.sluice.adapter.sdp.Sdp;
import io.sluice.adapter.sdp.Settings;
import io.sluice.adapter.sdp.Transport;
import io.sluice.store.format.Reader;
import io.sluice.store.format.Writer;
import java.util.List;

/** The stored form of an SDP's facts. */
final class SdpFormat {
    private static final MediaType[] MEDIA_TYPES = MediaType.values();
    private static final Transport[] TRANSPORTS = Transport.values();
    private static final Attribute[] ATTRIBUTES = Attribute.values();

    private SdpFormat() {}

    static void write(Writer out, Sdp sdp) {
        out.optional(
                sdp.origin(),
                (to, origin) ->
                        to.number(Integer.toUnsignedLong(origin.session())).number(origin.version()));
        out.list(sdp.bandwidths().all(), SdpFormat::writeSetting).list(sdp.sections(), SdpFormat::writeSection);
        out.list(sdp.reservationGroups(), SdpFormat::writeNumbers);
    }

    static Sdp read(Reader in) {
        return new Sdp(
                in.optional(from -> new Origin(from.integer(), from.number())),
                new Settings(in.list(SdpFormat::readSetting)),
                in.list(SdpFormat::readSection),
                in.list(SdpFormat::readNumbers));
    }

    static void writeNumbers(Writer out, List<Integer> numbers) {
        out.list(numbers, (to, number) -> to.number(number));
    }

    static List<Integer> readNumbers(Reader in) {
        return in.list(Reader::integer);
    }

    private static void writeSection(Writer out, MediaSection section) {
        Fact.Media media = section.media();
        out.number(media.line())
                .code(media.type())
                .number(media.port())
                .number(media.portCount())
                .code(media.transport());
        out.optional(section.connection(), (to, fact) -> to.number(fact.line()).address(fact.address()));
        out.optional(
                section.rtcp(),
                (to, fact) -> to.number(fact.line()).number(fact.port()).optional(fact.address(), Writer::address));
        out.list(section.settings().all(), SdpFormat::writeSetting);
    }

    private static MediaSection readSection(Reader in) {
        return new MediaSection(
                new Fact.Media(in.integer(), in.code(MEDIA_TYPES), in.integer(), in.integer(), in.code(TRANSPORTS)),
                in.optional(from -> new Fact.Connection(from.integer(), from.address())),
                in.optional(from -> new Fact.Rtcp(from.integer(), from.integer(), from.optional(Reader::address))),
                new Settings(in.list(SdpFormat::readSetting)));
    }

    private static void writeSetting(Writer out, Fact.Setting setting) {
        out.number(setting.line()).code(setting.attribute()).number(setting.value());
    }

    private static Fact.Setting readSetting(Reader in) {
        return new Fact.Setting(in.integer(), in.code(ATTRIBUTES), in.number());
    }
}
