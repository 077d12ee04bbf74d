package io.sluice.adapter.network;

import static io.sluice.service.launch.StartupException.require;

import io.sluice.adapter.outbox.HttpSender;
import io.sluice.adapter.policy.Network;
import io.sluice.adapter.sdp.IpAddresses;
import io.sluice.go.Prefix;
import io.sluice.service.launch.StartupException;
import io.sluice.session.Load;
import io.sluice.session.Share;
import java.math.BigInteger;
import java.net.InetAddress;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/** The settings under {@code sluice.networks}; {@code docs/configuration.md} describes each. */
@ConfigurationProperties("sluice")
public record NetworkSettings(@DefaultValue Map<String, Entry> networks) {

    private static final Pattern NAME = Pattern.compile("[a-z][a-z0-9-]{0,39}");
    private static final Pattern PREFIX = Pattern.compile("([0-9A-Fa-f:.]+)(?:/([0-9]{1,3}))?");

    /** One network. No message repeats its key. */
    public record Entry(
            @DefaultValue List<String> addresses,
            @Nullable String gateway,
            @Nullable String gatewayKey,
            @Nullable String gatewaySslBundle,
            @Nullable Long uplink,
            @Nullable Long downlink,
            @Nullable Long calls,
            @DefaultValue("32") long ueCalls,
            @Nullable Long ueRate,
            @Nullable Duration endAfterLoss,
            @DefaultValue("true") boolean enforce) {

        Share limits() {
            return new Share(
                    new Load(limit(calls), limit(uplink), limit(downlink)),
                    new Load(ueCalls, limit(ueRate), limit(ueRate)));
        }

        private static long limit(@Nullable Long given) {
            return given == null ? Load.UNLIMITED : given;
        }

        @Override
        public String toString() {
            return "a network of " + addresses;
        }
    }

    public NetworkSettings {
        Map<String, Entry> named = new TreeMap<>(networks);
        // A variable's name has no dashes, so Spring binds a network a second time under that spelling.
        networks.keySet().stream()
                .filter(name -> name.contains("-"))
                .forEach(name -> named.remove(name.replace("-", "")));
        Map<Prefix, String> owners = new HashMap<>();
        named.forEach((name, entry) -> {
            check(name, entry);
            for (Prefix prefix : prefixes(name, entry)) {
                String other = owners.put(prefix, name);
                require(
                        other == null || other.equals(name),
                        "The networks " + other + " and " + name + " both have " + prefix + ".");
            }
        });
        networks = Collections.unmodifiableMap(named);
    }

    public List<Network> toNetworks() {
        return networks.entrySet().stream()
                .map(each -> new Network(
                        each.getKey(),
                        prefixes(each.getKey(), each.getValue()),
                        each.getValue().gateway() != null,
                        each.getValue().limits(),
                        each.getValue().endAfterLoss(),
                        each.getValue().enforce()))
                .toList();
    }

    private static void check(String name, Entry entry) {
        require(
                NAME.matcher(name).matches(),
                "A name under sluice.networks is a small letter, and then up to 39 small letters, digits or dashes.");
        String setting = "sluice.networks." + name;
        String url = entry.gateway();
        String key = entry.gatewayKey();
        require(!entry.addresses().isEmpty(), setting + ".addresses must list the prefixes of its UEs.");
        require(
                url == null || (HttpSender.isUsable(url) && !url.matches(".*[?#].*")),
                setting + ".gateway must be an http or https URL with a host, and with no user, password or query.");
        require(
                entry.limits().figures().stream()
                        .allMatch(limit -> limit == Load.UNLIMITED || (limit >= 0 && limit <= Load.HIGHEST_LIMIT)),
                "Each limit of " + setting + " must be from 0 to " + Load.HIGHEST_LIMIT + "; rates are in bit/s.");
        require(
                entry.endAfterLoss() == null
                        || (entry.endAfterLoss().toSeconds() >= 1
                                && entry.endAfterLoss().toDays() < 30),
                setting + ".end-after-loss must be from 1s to under 30d.");
        require(key == null || url != null, setting + ".gateway-key needs " + setting + ".gateway.");
        require(
                key == null || (key.matches("[!-~]+") && !key.contains("${")),
                setting + ".gateway-key is empty, an unresolved placeholder, or not printable ASCII.");
        require(
                entry.gatewaySslBundle() == null
                        || (url != null && url.toLowerCase(Locale.ROOT).startsWith("https:")),
                setting + ".gateway-ssl-bundle needs an https " + setting + ".gateway.");
    }

    private static List<Prefix> prefixes(String name, Entry entry) {
        return entry.addresses().stream()
                .map(text -> prefix("sluice.networks." + name + ".addresses has '" + text + "', ", text.strip()))
                .toList();
    }

    /** An address alone is one UE: a /32, or a /64. */
    private static Prefix prefix(String complaint, String text) {
        Matcher parts = PREFIX.matcher(text);
        InetAddress address = parts.matches() ? IpAddresses.parse(parts.group(1)) : null;
        if (address == null) {
            throw new StartupException(complaint + "which is not a prefix such as 10.45.0.0/24.");
        }
        int longest = IpAddresses.isV6(address) ? 64 : 32;
        if (parts.group(2) == null) {
            return new Prefix(IpAddresses.isV6(address) ? IpAddresses.prefix64(address) : address, longest);
        }
        int length = Integer.parseInt(parts.group(2));
        require(length <= longest, complaint + "which is longer than the /" + longest + " that one UE has.");
        BigInteger bits = new BigInteger(1, address.getAddress());
        require(
                bits.signum() == 0 || bits.getLowestSetBit() >= address.getAddress().length * Byte.SIZE - length,
                complaint + "which has bits set beyond its length.");
        return new Prefix(address, length);
    }
}
