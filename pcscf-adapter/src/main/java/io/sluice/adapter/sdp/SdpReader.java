package io.sluice.adapter.sdp;

import io.sluice.session.TaggedFields;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Reads an offer or answer, alone or in a multipart body. It takes whatever real equipment writes, and refuses only
 * what would leave an address, a port or a rate in doubt.
 */
public final class SdpReader {
    /** With the default limits, and no host names. */
    public static final SdpReader DEFAULT = new SdpReader(32, 64, HostNameResolver.REFUSED);

    private final int maxComponents;
    private final int maxFlows;
    private final HostNameResolver hostNames;

    /**
     * A reader with these limits.
     *
     * @param maxFlows the most flows that one component may have
     */
    public SdpReader(int maxComponents, int maxFlows, HostNameResolver hostNames) {
        this.maxComponents = maxComponents;
        this.maxFlows = maxFlows;
        this.hostNames = hostNames;
    }

    /**
     * The facts of a body.
     *
     * @throws SdpException naming the line and the cause
     */
    public Sdp read(byte[] body) {
        if (Encodings.isGzip(body)) {
            throw new SdpException(1, "the body is compressed with gzip; Sluice reads only uncompressed SDP");
        }
        TextCursor text = MultipartReader.sdpIn(new TextCursor(Encodings.asciiCompatible(body)));
        SdpBuilder reading = new SdpBuilder();
        while (!text.isEmpty()) {
            reading.line(text.takeLine());
        }
        return reading.finish();
    }

    private final class SdpBuilder {
        private final LineReader reader = new LineReader(hostNames);
        private final SectionBuilder session = new SectionBuilder();
        private final List<SdpFact.Media> mediaLines = new ArrayList<>();
        private final List<SectionBuilder> builders = new ArrayList<>();
        private final List<TextCursor> bundles = new ArrayList<>();
        private final List<TextCursor> reservations = new ArrayList<>();
        private SectionBuilder current = session;
        private LineReader.@Nullable OriginLine origin;
        private boolean versionSeen;

        void line(TextCursor value) {
            reader.nextLine();
            boolean typed = value.contains("=");
            TextCursor type = value.takeUntil('=');
            if (!typed || type.length() != 1) {
                return;
            }
            switch (Character.toLowerCase((char) type.at(0))) {
                case 'v' -> version();
                case 'o' -> origin = LineReader.origin(value);
                case 'm' -> media(value);
                case 'c' -> current.connection(reader.connection(value));
                case 'b' -> current.set(reader.bandwidth(value));
                case 'a' -> attribute(value.takeUntil(':'), value);
                default -> {}
            }
        }

        private void version() {
            if (versionSeen && !builders.isEmpty()) {
                throw reader.refusal("a second SDP begins here; send one at a time");
            }
            versionSeen = true;
        }

        private void media(TextCursor value) {
            if (builders.size() == maxComponents) {
                throw reader.refusal("too many components: the limit is " + maxComponents + " m= lines");
            }
            SdpFact.Media media = reader.media(value.copy());
            mediaLines.add(media);
            value.takeWord();
            value.takeWord();
            current = new SectionBuilder();
            current.formats(media, value);
            builders.add(current);
        }

        /** Groups are those of RFC 5888. */
        private void attribute(TextCursor name, TextCursor value) {
            if (!name.is("group")) {
                current.attribute(name, value, reader);
                return;
            }
            TextCursor semantics = value.takeWord();
            if (semantics.is("bundle") || semantics.is("srf")) {
                List<TextCursor> groups = semantics.is("srf") ? reservations : bundles;
                if (groups.size() == maxComponents) {
                    throw reader.refusal("too many groups: the limit is " + maxComponents);
                }
                groups.add(value);
            }
        }

        Sdp finish() {
            if (!versionSeen && builders.isEmpty()) {
                throw new SdpException(1, "not SDP: there is no v= line and no m= line");
            }
            List<List<Integer>> bundled = numbered(bundles);
            List<MediaSection> sections = new ArrayList<>(builders.size());
            List<SectionDetails> details = new ArrayList<>(builders.size());
            for (int i = 0; i < builders.size(); i++) {
                MediaSection section = builders.get(i).build(withBundledPort(i, bundled), session);
                if (section.isLive()) {
                    checkPorts(section);
                }
                sections.add(section);
                details.add(
                        section.isLive()
                                ? builders.get(i).details(session, membership(i + 1, bundled))
                                : SectionDetails.NONE);
            }
            return new Sdp(
                    origin == null ? null : origin.origin(),
                    session.bandwidths(),
                    List.copyOf(sections),
                    numbered(reservations),
                    new SdpDetails(origin == null ? 0 : origin.owner(), List.copyOf(details)),
                    taggedFacts(sections));
        }

        private TaggedFields taggedFacts(List<MediaSection> sections) {
            List<SdpFact.Codec> codecs = new ArrayList<>();
            StringJoiner dtls = new StringJoiner(" ", " ", " ").setEmptyValue("");
            for (int i = 0; i < sections.size(); i++) {
                if (sections.get(i).isLive()) {
                    codecs.addAll(builders.get(i).codecs());
                    if (builders.get(i).usesDtls(session)) {
                        dtls.add(Integer.toString(sections.get(i).media().line()));
                    }
                }
            }
            return TaggedFields.NONE
                    .with(Sdp.CODECS, codecs.isEmpty() ? null : codecs)
                    .with(Sdp.DTLS_SECTIONS, dtls.length() == 0 ? null : dtls.toString());
        }

        private static SectionDetails.@Nullable BundleMember membership(int number, List<List<Integer>> bundled) {
            for (int group = 0; group < bundled.size(); group++) {
                int position = bundled.get(group).indexOf(number);
                if (position >= 0) {
                    return new SectionDetails.BundleMember(group, position);
                }
            }
            return null;
        }

        /** Port 0 with {@code a=bundle-only} is not removal (RFC 8843 6). */
        private SdpFact.Media withBundledPort(int index, List<List<Integer>> bundled) {
            SdpFact.Media media = mediaLines.get(index);
            if (media.port() != 0 || !builders.get(index).isBundleOnly()) {
                return media;
            }
            for (List<Integer> group : bundled) {
                for (int number : group) {
                    int port = mediaLines.get(number - 1).port();
                    if (port != 0 && group.contains(index + 1)) {
                        builders.get(index).shareTransportOf(builders.get(number - 1));
                        return new SdpFact.Media(media.line(), media.type(), port, 1, media.transport());
                    }
                }
            }
            return media;
        }

        /** The groups as component numbers, less the tags that name no component. */
        private List<List<Integer>> numbered(List<TextCursor> groups) {
            List<List<Integer>> result = new ArrayList<>();
            for (TextCursor tags : groups) {
                Set<Integer> numbers = new LinkedHashSet<>();
                while (!tags.isEmpty()) {
                    String tag = tags.takeWord().toString();
                    for (int i = 0; i < builders.size(); i++) {
                        if (builders.get(i).mid().equals(tag)) {
                            numbers.add(i + 1);
                        }
                    }
                }
                result.add(List.copyOf(numbers));
            }
            return List.copyOf(result);
        }
    }

    private void checkPorts(MediaSection section) {
        SdpFact.Media media = section.media();
        if (!media.transport().hasRtcp()) {
            return;
        }
        boolean mux = section.attributes().has(SdpAttribute.RTCP_MUX);
        if (media.portCount() * (mux ? 1 : 2) > maxFlows) {
            throw new SdpException(media.line(), "too many flows: the limit is " + maxFlows + " a component");
        }
        int rtcpPort = section.rtcp() != null ? section.rtcp().port() : media.port() + (mux ? 0 : 1);
        if (Math.max(media.port(), rtcpPort) + 2 * (media.portCount() - 1) > LineReader.MAX_PORT) {
            throw new SdpException(media.line(), "bad port: RTP or RTCP would need a port above 65535");
        }
    }
}
