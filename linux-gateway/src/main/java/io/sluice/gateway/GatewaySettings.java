package io.sluice.gateway;

import static io.sluice.service.launch.StartupException.require;

import io.sluice.gateway.ruleset.AllowedService;
import io.sluice.gateway.ruleset.RulesetOptions;
import io.sluice.service.launch.StartupException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.context.properties.bind.Name;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;
import org.springframework.boot.convert.DurationStyle;

/** The gateway's settings; {@code docs/configuration.md} describes each. */
@ConfigurationProperties("sluice.gateway")
public record GatewaySettings(
        @DefaultValue List<String> interfaces,
        @DefaultValue("127.0.0.1:3288") List<String> pdf,
        @Nullable String pepId,
        @Nullable String address,
        @DefaultValue("enforce") Mode mode,
        @DefaultValue("50%") String headroom,
        @DefaultValue("drop") Unmatched unmatched,
        @DefaultValue List<String> guard,
        @DefaultValue("drop") Unmatched withoutPdf,

        @DefaultValue({"udp:5060", "tcp:5060", "tcp:5061", "udp:53", "tcp:53"})
        List<String> allow,

        @DefaultValue("5m") Duration holdTime,
        @DefaultValue("30s") String silence,
        @DefaultValue("200000") int maxBearers,
        @DefaultValue LinkSettings link,
        @DefaultValue Integrity integrity,
        @DefaultValue Tls tls) {
    /** The lease is renewed every second, and must outlast a pause or two. */
    private static final Duration LEAST_HOLD_TIME = Duration.ofSeconds(3);

    private static final int MOST_BEARERS = 10_000_000;
    private static final Pattern HOST_AND_PORT =
            Pattern.compile("(?:\\[([0-9A-Fa-f:.]+)]|([A-Za-z0-9._-]+)):(\\d{1,5})");

    /** Whether the gateway acts on packets, or only counts what it would have done. */
    public enum Mode {
        ENFORCE,
        OBSERVE
    }

    /** The link that the UEs share, with its speeds in bit/s. */
    public record LinkSettings(
            @Name("interface") @Nullable String device,
            long uplink,
            long downlink,
            @DefaultValue("false") boolean replace) {
        public LinkSettings {
            require(
                    device == null
                            ? uplink == 0 && downlink == 0
                            : Math.min(uplink, downlink) >= 64_000 && Math.max(uplink, downlink) <= 100_000_000_000L,
                    "Set sluice.gateway.link.interface, .uplink and .downlink together, with speeds from 64000 to 100000000000 bit/s.");
        }
    }

    /** What happens to a packet that matches no filter and no allowed service. */
    public enum Unmatched {
        DROP,
        PASS
    }

    /** RFC 2748 message integrity. The first key signs, and any verifies. */
    public record Integrity(@DefaultValue List<Key> keys) {}

    /** A key that the PDF has for this gateway's PEPID. */
    public record Key(
            @DefaultValue("-1") long id, @DefaultValue("") String secret) {
        public Key {
            require(
                    id >= 0 && id <= 0xFFFF_FFFFL && !secret.isEmpty() && !secret.matches("\\$\\{.*}"),
                    "Each of sluice.gateway.integrity.keys needs a secret, and an id from 0 to 4294967295.");
        }

        @Override
        public String toString() {
            return "key " + id;
        }
    }

    /**
     * RFC 4261 TLS.
     *
     * @param pdfName the name in the PDF's certificate
     */
    public record Tls(@Nullable String bundle, @Nullable String pdfName) {}

    public GatewaySettings {
        require(!interfaces.isEmpty(), "Set sluice.gateway.interfaces to the interfaces that face UEs, such as tun0.");
        require(
                link.device() == null || !interfaces.contains(link.device()),
                "sluice.gateway.link.interface faces the link, so it cannot be one of sluice.gateway.interfaces.");
        require(!pdf.isEmpty(), "Set sluice.gateway.pdf to the PDF's HOST:PORT.");
        require(
                holdTime.compareTo(LEAST_HOLD_TIME) >= 0 && holdTime.toDays() < 30,
                "sluice.gateway.hold-time must be at least 3s, and under 30d.");
        require(
                maxBearers > 0 && maxBearers <= MOST_BEARERS,
                "sluice.gateway.max-bearers must be from 1 to " + MOST_BEARERS + ".");
        require(
                integrity.keys().isEmpty() || tls.bundle() == null,
                "Set sluice.gateway.integrity.keys or sluice.gateway.tls.bundle, not both: a COPS connection negotiates only one.");
    }

    /** The defaults, but for these settings, each {@code NAME=VALUE} without the prefix. */
    public static GatewaySettings of(String... settings) {
        Map<String, String> values = new HashMap<>();
        Stream.of(settings)
                .map(setting -> setting.split("=", 2))
                .forEach(pair -> values.put("sluice.gateway." + pair[0], pair[1]));
        return new Binder(new MapConfigurationPropertySource(values))
                .bindOrCreate("sluice.gateway", GatewaySettings.class);
    }

    public RulesetOptions rulesetOptions() {
        List<AllowedService> allowed =
                checked("allow", () -> allow.stream().map(AllowedService::parse).toList());
        RulesetOptions.UnmatchedTraffic others = new RulesetOptions.UnmatchedTraffic(
                unmatched == Unmatched.PASS,
                checked(
                        "guard",
                        () -> guard.stream().map(AllowedService::parseNetwork).toList()),
                withoutPdf == Unmatched.PASS);
        Integer percent = headroomPercent();
        RulesetOptions.ShapedLink shaped = link.device() == null || mode == Mode.OBSERVE
                ? null
                : new RulesetOptions.ShapedLink(link.device(), link.uplink(), link.downlink(), link.replace());
        return checked(
                "interfaces",
                () -> new RulesetOptions(
                        interfaces.stream().distinct().toList(),
                        mode == Mode.OBSERVE,
                        percent,
                        others,
                        allowed,
                        holdTime,
                        silenceTime(),
                        shaped));
    }

    /** The name that the PDF's certificate must have, and under which the GGSN knows the PDF. */
    String pdfName() {
        return Objects.requireNonNullElse(tls.pdfName(), pdfAddresses()[0].getHostString());
    }

    InetSocketAddress[] pdfAddresses() {
        return pdf.stream().map(GatewaySettings::hostAndPort).toArray(InetSocketAddress[]::new);
    }

    private @Nullable Integer headroomPercent() {
        if (isOff(headroom)) {
            return null;
        }
        require(headroom.matches("\\d{1,4}%|0"), "sluice.gateway.headroom must be a percentage, such as 50%, or off.");
        return Integer.valueOf(headroom.replace("%", ""));
    }

    private @Nullable Duration silenceTime() {
        Duration time = isOff(silence) ? null : checked("silence", () -> DurationStyle.detectAndParse(silence));
        require(
                time == null || (time.toSeconds() >= 2 && time.toDays() < 30),
                "sluice.gateway.silence must be from 2s to under 30d, or off.");
        return time;
    }

    /** YAML reads a bare off as false. */
    private static boolean isOff(String value) {
        return value.equalsIgnoreCase("off") || value.equals("false");
    }

    private static InetSocketAddress hostAndPort(String text) {
        Matcher parts = HOST_AND_PORT.matcher(text);
        int port = parts.matches() ? Integer.parseInt(parts.group(3)) : 0;
        require(port >= 1 && port <= 0xFFFF, "sluice.gateway.pdf has '" + text + "', which is not HOST:PORT.");
        return InetSocketAddress.createUnresolved(Objects.requireNonNullElse(parts.group(1), parts.group(2)), port);
    }

    static <T> T checked(String setting, Supplier<T> value) {
        try {
            return value.get();
        } catch (IllegalArgumentException e) {
            throw new StartupException(
                    "The setting sluice.gateway." + setting + " is not usable: " + e.getMessage() + ".", e);
        }
    }
}
