package io.sluice.ggsn.command;

import io.netty.util.NetUtil;
import io.sluice.ggsn.BitRates;
import io.sluice.ggsn.TrafficClass;
import io.sluice.ggsn.UmtsQos;
import io.sluice.go.Filter;
import io.sluice.go.FlowId;
import io.sluice.go.Octets;
import io.sluice.go.PortRange;
import io.sluice.go.Prefix;
import io.sluice.go.Token;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** How options and steps spell values. Bad text is an {@link IllegalArgumentException} that shows the right form. */
final class ValueSyntax {
    private static final Pattern DURATION = Pattern.compile("(\\d{1,9})(ms|s|m|h)");
    private static final Pattern RATES = Pattern.compile("(\\d{1,15})/(\\d{1,15})");
    private static final Pattern QOS = Pattern.compile("([^:]+):([^:]+)(?::([^:]+))?");
    private static final Pattern FLOW = Pattern.compile("(\\d{1,5})\\.(\\d{1,5})");
    private static final Pattern ENDPOINT = Pattern.compile("(?:\\[([^\\]]+)]|([^:\\[\\]]+))(?::(\\d{1,5}))?");
    private static final Pattern NETWORK = Pattern.compile("([^/]+)(?:/(\\d{1,3}))?");
    private static final Pattern TFT = Pattern.compile("([a-z]+):(.+)");
    private static final Pattern NUMBER = Pattern.compile("\\d{1,9}");
    private static final int COPS_PORT = 3288;

    private ValueSyntax() {}

    static int number(String text) {
        return Integer.parseInt(match(NUMBER, text, "a number").group());
    }

    static Duration duration(String text) {
        Matcher parts = match(DURATION, text, "a time such as 500ms, 5s, 2m or 1h");
        ChronoUnit unit = switch (parts.group(2)) {
            case "ms" -> ChronoUnit.MILLIS;
            case "s" -> ChronoUnit.SECONDS;
            case "m" -> ChronoUnit.MINUTES;
            default -> ChronoUnit.HOURS;
        };
        return Duration.of(Long.parseLong(parts.group(1)), unit);
    }

    static BitRates rates(String text) {
        Matcher parts = match(RATES, text, "UPLINK/DOWNLINK in bit/s");
        return new BitRates(Long.parseLong(parts.group(1)), Long.parseLong(parts.group(2)));
    }

    static UmtsQos qos(String text) {
        Matcher parts = match(QOS, text, "a QoS such as conversational:64000/64000");
        TrafficClass trafficClass = constant(TrafficClass.class, parts.group(1));
        BitRates maximum = rates(parts.group(2));
        return parts.group(3) == null
                ? UmtsQos.of(trafficClass, maximum.uplink(), maximum.downlink())
                : new UmtsQos(trafficClass, maximum, rates(parts.group(3)));
    }

    static String format(UmtsQos qos) {
        boolean implied = !qos.trafficClass().isRealTime() || qos.guaranteed().equals(qos.maximum());
        return format(qos.trafficClass()) + ":" + qos.maximum() + (implied ? "" : ":" + qos.guaranteed());
    }

    static <E extends Enum<E>> E constant(Class<E> type, String text) {
        List<E> all = List.of(type.getEnumConstants());
        return all.stream()
                .filter(constant -> format(constant).equalsIgnoreCase(text))
                .findFirst()
                .orElseThrow(() -> invalid(
                        text, "one of " + all.stream().map(ValueSyntax::format).toList()));
    }

    static String format(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** The hex of a P-Media-Authorization header, or {@code PDF/SESSION} to make one up. Errors never quote it. */
    static Octets token(String text) {
        int slash = text.indexOf('/');
        String hex = text.substring(slash + 1);
        if (hex.isEmpty() || hex.length() % 2 != 0 || !hex.chars().allMatch(HexFormat::isHexDigit)) {
            throw new IllegalArgumentException("a token is pairs of hex digits, or PDF-NAME/ and such pairs");
        }
        Octets bytes = Octets.ofHex(hex);
        return slash < 0 ? bytes : new Token(text.substring(0, slash), bytes).toOctets();
    }

    static List<FlowId> flows(String text) {
        return Stream.of(text.split(",", -1))
                .map(flow -> match(FLOW, flow, "a flow identifier such as 1.2"))
                .map(parts -> new FlowId(number(parts.group(1)), number(parts.group(2))))
                .toList();
    }

    static int protocol(String text) {
        return switch (text) {
            case "tcp" -> 6;
            case "udp" -> 17;
            default -> throw invalid(text, "udp or tcp");
        };
    }

    /** A downlink filter from anywhere to one address and port of the UE. */
    static Filter tft(String text) {
        Matcher parts = match(TFT, text, "a TFT filter such as udp:192.0.2.1:5060");
        InetSocketAddress ue = endpoint(parts.group(2));
        return new Filter(
                protocol(parts.group(1)),
                Prefix.any(ue.getAddress()),
                PortRange.ANY,
                host(ue.getAddress()),
                PortRange.of(ue.getPort()));
    }

    /** A literal address and a port. */
    static InetSocketAddress endpoint(String text) {
        String form = "ADDRESS:PORT, with an IPv6 address in brackets";
        Matcher parts = match(ENDPOINT, text, form);
        if (parts.group(3) == null) {
            throw invalid(text, form);
        }
        return new InetSocketAddress(address(hostOf(parts)), number(parts.group(3)));
    }

    /** A name, left unresolved, or a literal address; the port is optional. */
    static InetSocketAddress pdfAddress(String text) {
        Matcher parts = match(ENDPOINT, text, "HOST or HOST:PORT, with an IPv6 address in brackets");
        int port = parts.group(3) == null ? COPS_PORT : number(parts.group(3));
        InetAddress literal = NetUtil.createInetAddressFromIpAddressString(hostOf(parts));
        return literal == null
                ? InetSocketAddress.createUnresolved(hostOf(parts), port)
                : new InetSocketAddress(literal, port);
    }

    static InetAddress address(String text) {
        InetAddress address = NetUtil.createInetAddressFromIpAddressString(text);
        if (address == null) {
            throw invalid(text, "an IP address");
        }
        return address;
    }

    static Prefix network(String text) {
        Matcher parts = match(NETWORK, text, "a network such as 192.0.2.0/24");
        InetAddress address = address(parts.group(1));
        return parts.group(2) == null ? host(address) : new Prefix(address, number(parts.group(2)));
    }

    static IllegalArgumentException invalid(String text, String form) {
        // The quote is cut short so that a token given in the wrong place is not printed whole.
        return new IllegalArgumentException(
                "'" + (text.length() > 48 ? text.substring(0, 12) + "..." : text) + "' is not " + form);
    }

    private static Prefix host(InetAddress address) {
        return new Prefix(address, Byte.SIZE * address.getAddress().length);
    }

    private static String hostOf(Matcher endpoint) {
        return Objects.requireNonNullElse(endpoint.group(1), endpoint.group(2));
    }

    private static Matcher match(Pattern pattern, String text, String form) {
        Matcher matcher = pattern.matcher(text);
        if (!matcher.matches()) {
            throw invalid(text, form);
        }
        return matcher;
    }
}
