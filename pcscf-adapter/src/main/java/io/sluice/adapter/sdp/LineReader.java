package io.sluice.adapter.sdp;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the value of one SDP line into a fact, or refuses it. One instance serves one body. */
final class LineReader {
    static final int MAX_PORT = 65_535;
    private static final long MAX_BANDWIDTH = 999_999_999_999L;
    private static final long MAX_PACKET_RATE = 999_999_999L;
    private static final int MAX_HOST_NAME = 253;
    private static final int MAX_HOST_NAMES = 16;
    private static final List<MediaType> MEDIA_TYPES = List.of(MediaType.values());

    private final HostNameResolver hostNames;
    private final Map<String, List<InetAddress>> resolved = new HashMap<>();
    private int line;

    LineReader(HostNameResolver hostNames) {
        this.hostNames = hostNames;
    }

    void nextLine() {
        line++;
    }

    int line() {
        return line;
    }

    SdpException refusal(String cause) {
        return new SdpException(line, cause);
    }

    SdpFact.Media media(TextCursor value) {
        TextCursor name = value.takeWord();
        TextCursor ports = value.takeWord();
        TextCursor transport = value.takeWord();
        TextCursor count = ports.copy();
        long port = count.takeUntil('/').number();
        long portCount = ports.contains("/") ? count.number() : 1;
        if (port < 0 || port > MAX_PORT || portCount < (port == 0 ? 0 : 1) || portCount > MAX_PORT) {
            throw refusal("bad port " + ports.quoted() + " in the m= line");
        }
        if (port != 0 && (transport.isEmpty() || transport.number() >= 0)) {
            throw refusal("the m= line has no transport after its port");
        }
        return new SdpFact.Media(
                line, mediaType(name), (int) port, Math.max(1, (int) portCount), Transport.named(transport));
    }

    SdpFact.Connection connection(TextCursor value) {
        return new SdpFact.Connection(line, address(value));
    }

    /** Null for port 0, which some equipment writes when it has no RTCP port to name. */
    SdpFact.@Nullable Rtcp rtcp(TextCursor value) {
        TextCursor digits = value.takeWord();
        long port = digits.number();
        if (port < 0 || port > MAX_PORT) {
            throw refusal("bad port " + digits.quoted() + " in a=rtcp");
        }
        return port == 0 ? null : new SdpFact.Rtcp(line, (int) port, value.isEmpty() ? null : address(value));
    }

    /** Null for a type that policy does not use. */
    SdpFact.@Nullable Attribute bandwidth(TextCursor value) {
        TextCursor type = value.copy().takeUntil(':').takeWord().takeUntil('=');
        SdpAttribute attribute = bandwidthType(type);
        if (attribute == null) {
            return null;
        }
        TextCursor whole = value.copy();
        value.takeUntil(':');
        long figure = value.number();
        if (figure < 0 || figure > MAX_BANDWIDTH) {
            throw refusal("bad bandwidth " + whole.quoted() + ": expected a whole number after the colon");
        }
        return new SdpFact.Attribute(line, attribute, figure);
    }

    /** RFC 3890 6.3. Digits past the sixth decimal round up. */
    SdpFact.Attribute packetRate(TextCursor value) {
        TextCursor fraction = value.copy();
        long whole = fraction.takeUntil('.').number();
        long decimals = fraction.isEmpty() ? 0 : fraction.number();
        if (whole < 0 || whole > MAX_PACKET_RATE || decimals < 0) {
            throw refusal("bad packet rate " + value.quoted() + " in a=maxprate");
        }
        for (int digits = fraction.length(); digits != 6; digits += digits < 6 ? 1 : -1) {
            decimals = digits < 6 ? decimals * 10 : (decimals + 9) / 10;
        }
        return new SdpFact.Attribute(line, SdpAttribute.MAXPRATE, whole * 1_000_000 + decimals);
    }

    SdpFact.Attribute flag(SdpAttribute attribute) {
        return new SdpFact.Attribute(line, attribute, 0);
    }

    /** An {@code o=} line: its session and version, and a hash of its user name and address. */
    record OriginLine(Origin origin, int owner) {}

    /** Null if it cannot be read. Fields are counted from the end, since user names come with spaces or not at all. */
    static @Nullable OriginLine origin(TextCursor value) {
        List<TextCursor> words = new ArrayList<>();
        while (!value.isEmpty()) {
            words.add(value.takeWord());
        }
        int network = words.size() - 1;
        while (network >= 2 && !words.get(network).is("in")) {
            network--;
        }
        if (network < 2) {
            return null;
        }
        try {
            long version = Long.parseUnsignedLong(words.get(network - 1).toString());
            Origin origin = new Origin(words.get(network - 2).toString().hashCode(), version);
            return new OriginLine(origin, owner(words.subList(0, network - 2), words.get(words.size() - 1)));
        } catch (NumberFormatException e) {
            return null;
        }
    }

    /** The hash is stored, so it must not change. Two spellings of one address give the same. */
    private static int owner(List<TextCursor> userName, TextCursor host) {
        InetAddress literal = IpAddresses.parse(host.toString());
        StringBuilder text = new StringBuilder();
        userName.forEach(word -> text.append(word).append(' '));
        text.append(literal == null ? host.toString().toLowerCase(Locale.ROOT) : IpAddresses.text(literal));
        return text.toString().hashCode();
    }

    private InetAddress address(TextCursor value) {
        TextCursor whole = value.copy();
        TextCursor network = value.takeWord();
        TextCursor family = value.takeWord();
        boolean v6 = family.is("ip6");
        TextCursor host = value.takeUntil('/');
        if (!network.is("in") || !(v6 || family.is("ip4")) || host.isEmpty()) {
            throw refusal("bad address " + whole.quoted() + ": expected IN IP4 or IN IP6 and an address");
        }
        InetAddress literal = IpAddresses.parse(host.toString());
        if (literal != null && (host.contains(":") == v6 || literal.isAnyLocalAddress())) {
            return literal;
        }
        if (literal != null || !isHostName(host)) {
            throw refusal("bad address " + host.quoted() + ": not an " + (v6 ? "IPv6" : "IPv4") + " address");
        }
        return resolve(host).stream()
                .filter(address -> IpAddresses.isV6(address) == v6)
                .findFirst()
                .orElseThrow(() -> refusal(host.quoted() + " has no " + (v6 ? "IPv6" : "IPv4") + " address"));
    }

    private List<InetAddress> resolve(TextCursor host) {
        String name = host.toString().toLowerCase(Locale.ROOT);
        List<InetAddress> addresses = resolved.get(name);
        if (addresses == null) {
            if (resolved.size() == MAX_HOST_NAMES) {
                throw refusal("more than " + MAX_HOST_NAMES + " host names");
            }
            try {
                addresses = hostNames.resolve(name);
            } catch (UnknownHostException e) {
                throw refusal(host.quoted() + " " + e.getMessage());
            }
            resolved.put(name, addresses);
        }
        return addresses;
    }

    /** The last label of a name begins with a letter, which tells it from a mistyped address (RFC 1123 2.1). */
    private static boolean isHostName(TextCursor host) {
        int lastLabel = 0;
        for (int i = 0; i < host.length(); i++) {
            byte c = host.at(i);
            if (c == '.') {
                lastLabel = i + 1 < host.length() ? i + 1 : lastLabel;
            } else if (c != '-' && c != '_' && (c < 0 || !Character.isLetterOrDigit(c))) {
                return false;
            }
        }
        return host.length() <= MAX_HOST_NAME && Character.isLetter(host.at(lastLabel));
    }

    private static MediaType mediaType(TextCursor name) {
        for (MediaType type : MEDIA_TYPES) {
            if (name.is(type.word())) {
                return type;
            }
        }
        return MediaType.OTHER;
    }

    private static @Nullable SdpAttribute bandwidthType(TextCursor type) {
        if (type.is("as")) {
            return SdpAttribute.AS;
        }
        if (type.is("tias")) {
            return SdpAttribute.TIAS;
        }
        if (type.is("rs")) {
            return SdpAttribute.RS;
        }
        return type.is("rr") ? SdpAttribute.RR : null;
    }
}
