package io.sluice.adapter.sdp;

import io.sluice.session.TaggedField;
import io.sluice.session.TaggedFields;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The facts of one offer or answer.
 *
 * @param bandwidths the session level's {@code b=} lines
 * @param reservationGroups the component numbers of each {@code a=group:SRF} (RFC 3524)
 * @param details null if a replica of 0.1.0 has stored the SDP
 */
public record Sdp(
        @Nullable Origin origin,
        SdpAttributes bandwidths,
        List<MediaSection> sections,
        List<List<Integer>> reservationGroups,
        @Nullable SdpDetails details,
        TaggedFields tagged) {
    /** The codecs of all its audio sections. */
    static final TaggedField<List<SdpFact.Codec>> CODECS = TaggedField.text(1, Sdp::writeCodecs, Sdp::readCodecs);

    /** The numbers of the {@code m=} lines that use DTLS, each between spaces. */
    static final TaggedField<String> DTLS_SECTIONS = TaggedField.text(2);

    /** None if an earlier release has stored the SDP. */
    public List<SdpFact.Codec> codecsOf(int index) {
        int section = sections.get(index).media().line();
        List<SdpFact.Codec> all = tagged.get(CODECS);
        return all == null
                ? List.of()
                : all.stream().filter(codec -> codec.section() == section).toList();
    }

    public boolean usesDtls(int index) {
        String lines = tagged.get(DTLS_SECTIONS);
        return lines != null && lines.contains(" " + sections.get(index).media().line() + " ");
    }

    /** Whether the component at this position, counted from 0, is present with a port. */
    public boolean isLive(int index) {
        return index < sections.size() && sections.get(index).isLive();
    }

    /** The details of the section at this position, counted from 0. */
    public SectionDetails detailsOf(int index) {
        return details == null ? SectionDetails.NONE : details.sections().get(index);
    }

    public Sdp with(@Nullable SdpDetails next) {
        return new Sdp(origin, bandwidths, sections, reservationGroups, next, tagged);
    }

    /** Whether the two say the same, as far as every release knows both. Tagged fields are therefore left out. */
    public boolean matches(Sdp other) {
        return Objects.equals(origin, other.origin)
                && bandwidths.equals(other.bandwidths)
                && sections.equals(other.sections)
                && reservationGroups.equals(other.reservationGroups)
                && (details == null || other.details == null || details.equals(other.details));
    }

    /** Whether it is an older version from the same origin: user name, session id and address (RFC 4566 5.2). */
    public boolean precedes(Sdp other) {
        return origin != null
                && origin.precedes(other.origin)
                && (details == null || other.details == null || details.originOwner() == other.details.originOwner());
    }

    private static String writeCodecs(List<SdpFact.Codec> codecs) {
        return codecs.stream()
                .map(codec -> codec.line() + " " + codec.section() + " " + codec.name() + " " + codec.bitRate()
                        + (codec.adaptive() ? " a" : " f"))
                .collect(Collectors.joining(";"));
    }

    private static List<SdpFact.Codec> readCodecs(String text) {
        return Stream.of(text.split(";", -1))
                .map(codec -> codec.split(" ", -1))
                .map(words -> new SdpFact.Codec(
                        Integer.parseInt(words[0]),
                        Integer.parseInt(words[1]),
                        words[2],
                        Long.parseLong(words[3]),
                        words[4].equals("a")))
                .toList();
    }
}
