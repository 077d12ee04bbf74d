package io.sluice.adapter.sdp;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The session level, or one media section, while its lines are being read. */
final class SectionDraft {
    private final List<Fact.Setting> settings = new ArrayList<>();
    private Fact.@Nullable Connection connection;
    private Fact.@Nullable Rtcp rtcp;
    private String mid = "";
    private boolean bundleOnly;
    private boolean ownSetup;

    /** Further {@code c=} lines are the layers of a multicast stream (RFC 4566 5.7): the first is the base layer. */
    void connection(Fact.Connection fact) {
        if (connection == null) {
            connection = fact;
        }
    }

    /** Of two lines that contradict each other the later holds. */
    void set(Fact.@Nullable Setting setting) {
        if (setting != null) {
            settings.removeIf(earlier ->
                    earlier.attribute().family() == setting.attribute().family());
            settings.add(setting);
        }
    }

    void attribute(Span name, Span value, LineReader reader) {
        if (name.is("sendrecv")) {
            set(reader.flag(Attribute.SENDRECV));
        } else if (name.is("sendonly")) {
            set(reader.flag(Attribute.SENDONLY));
        } else if (name.is("recvonly")) {
            set(reader.flag(Attribute.RECVONLY));
        } else if (name.is("inactive")) {
            set(reader.flag(Attribute.INACTIVE));
        } else if (name.is("rtcp-mux")) {
            set(reader.flag(Attribute.RTCP_MUX));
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
        }
    }

    String mid() {
        return mid;
    }

    boolean isBundleOnly() {
        return bundleOnly;
    }

    Settings bandwidths() {
        List<Fact.Setting> bandwidths = new ArrayList<>(settings);
        bandwidths.removeIf(setting -> !setting.attribute().hasValue());
        return new Settings(List.copyOf(bandwidths));
    }

    /** This section under its {@code m=} line, with what it inherits from the session level. */
    MediaSection complete(Fact.Media media, SectionDraft session) {
        if (media.port() == 0) {
            return new MediaSection(media, null, null, new Settings(List.of()));
        }
        Fact.Connection address = connection == null ? session.connection : connection;
        if (address == null) {
            throw new SdpException(media.line(), "no address: neither this m= line nor the session has a c= line");
        }
        inherit(session, Attribute.SENDRECV);
        if (!ownSetup) {
            inherit(session, Attribute.SETUP_ACTIVE);
        }
        return new MediaSection(media, address, rtcp, new Settings(List.copyOf(settings)));
    }

    /** Takes the address of a BUNDLE group's first section, and its rtcp-mux (RFC 8843 7.1.3). */
    void shareTransportOf(SectionDraft first) {
        connection = first.connection;
        inherit(first, Attribute.RTCP_MUX);
    }

    /** RFC 4145 4. The values {@code actpass} and {@code holdconn} settle nothing. */
    private void setup(Span value, LineReader reader) {
        ownSetup = true;
        if (value.is("active")) {
            set(reader.flag(Attribute.SETUP_ACTIVE));
        } else if (value.is("passive")) {
            set(reader.flag(Attribute.SETUP_PASSIVE));
        }
    }

    private void inherit(SectionDraft from, Attribute attribute) {
        if (new Settings(settings).get(attribute) == null) {
            set(new Settings(from.settings).get(attribute));
        }
    }
}
