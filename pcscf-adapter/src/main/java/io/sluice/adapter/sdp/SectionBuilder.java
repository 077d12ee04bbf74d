package io.sluice.adapter.sdp;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The session level, or one media section, while its lines are being read. */
final class SectionBuilder {
    private final List<SdpFact.Attribute> attributes = new ArrayList<>();
    private final SectionDetailsBuilder details = new SectionDetailsBuilder();
    private SdpFact.@Nullable Connection connection;
    private SdpFact.@Nullable Rtcp rtcp;
    private String mid = "";
    private boolean bundleOnly;
    private boolean ownSetup;
    private boolean dtls;
    private @Nullable CodecReader codecs;

    /** Takes what follows the port in the section's {@code m=} line. */
    void formats(SdpFact.Media media, TextCursor transportAndFormats) {
        dtls = transportAndFormats.takeWord().contains("tls");
        if (media.type() == MediaType.AUDIO && media.transport().hasRtcp()) {
            codecs = new CodecReader(media.line(), transportAndFormats);
        }
    }

    /** Further {@code c=} lines are the layers of a multicast stream (RFC 4566 5.7): the first is the base layer. */
    void connection(SdpFact.Connection fact) {
        if (connection == null) {
            connection = fact;
        }
    }

    /** Of two lines that contradict each other the later holds. */
    void set(SdpFact.@Nullable Attribute attributeLine) {
        if (attributeLine != null) {
            attributes.removeIf(earlier ->
                    earlier.attribute().family() == attributeLine.attribute().family());
            attributes.add(attributeLine);
        }
    }

    void attribute(TextCursor name, TextCursor value, LineReader reader) {
        if (name.is("sendrecv")) {
            set(reader.flag(SdpAttribute.SENDRECV));
        } else if (name.is("sendonly")) {
            set(reader.flag(SdpAttribute.SENDONLY));
        } else if (name.is("recvonly")) {
            set(reader.flag(SdpAttribute.RECVONLY));
        } else if (name.is("inactive")) {
            set(reader.flag(SdpAttribute.INACTIVE));
        } else if (name.is("rtcp-mux")) {
            set(reader.flag(SdpAttribute.RTCP_MUX));
        } else if (name.is("rtcp")) {
            rtcp = reader.rtcp(value);
        } else if (name.is("maxprate")) {
            set(reader.packetRate(value));
        } else if (name.is("setup")) {
            setup(value, reader);
        } else if (name.is("mid")) {
            mid = value.toString();
        } else if (name.is("bundle-only")) {
            bundleOnly = true;
        } else if (name.is("fingerprint")) {
            dtls = true;
        } else if (codecs != null && (name.is("rtpmap") || name.is("fmtp"))) {
            codecs.attribute(name, value, reader.line());
        } else {
            details.attribute(name, value, reader.line());
        }
    }

    String mid() {
        return mid;
    }

    Collection<SdpFact.Codec> codecs() {
        return codecs == null ? List.of() : codecs.codecs();
    }

    boolean usesDtls(SectionBuilder session) {
        return dtls || session.dtls;
    }

    boolean isBundleOnly() {
        return bundleOnly;
    }

    SectionDetails details(SectionBuilder session, SectionDetails.@Nullable BundleMember bundle) {
        return details.build(session.details, bundle);
    }

    SdpAttributes bandwidths() {
        List<SdpFact.Attribute> bandwidths = new ArrayList<>(attributes);
        bandwidths.removeIf(attributeLine -> !attributeLine.attribute().hasValue());
        return new SdpAttributes(List.copyOf(bandwidths));
    }

    /** This section under its {@code m=} line, with what it inherits from the session level. */
    MediaSection build(SdpFact.Media media, SectionBuilder session) {
        if (media.port() == 0) {
            return new MediaSection(media, null, null, new SdpAttributes(List.of()));
        }
        SdpFact.Connection address = connection == null ? session.connection : connection;
        if (address == null) {
            throw new SdpException(media.line(), "no address: neither this m= line nor the session has a c= line");
        }
        inherit(session, SdpAttribute.SENDRECV);
        if (!ownSetup) {
            inherit(session, SdpAttribute.SETUP_ACTIVE);
        }
        return new MediaSection(media, address, rtcp, new SdpAttributes(List.copyOf(attributes)));
    }

    /** Takes the address of a BUNDLE group's first section, and its rtcp-mux (RFC 8843 7.1.3). */
    void shareTransportOf(SectionBuilder first) {
        connection = first.connection;
        inherit(first, SdpAttribute.RTCP_MUX);
    }

    /** RFC 4145 4. The values {@code actpass} and {@code holdconn} settle nothing. */
    private void setup(TextCursor value, LineReader reader) {
        ownSetup = true;
        if (value.is("active")) {
            set(reader.flag(SdpAttribute.SETUP_ACTIVE));
        } else if (value.is("passive")) {
            set(reader.flag(SdpAttribute.SETUP_PASSIVE));
        }
    }

    private void inherit(SectionBuilder from, SdpAttribute attribute) {
        if (new SdpAttributes(attributes).get(attribute) == null) {
            set(new SdpAttributes(from.attributes).get(attribute));
        }
    }
}
