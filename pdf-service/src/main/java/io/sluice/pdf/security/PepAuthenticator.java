package io.sluice.pdf.security;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.netty.channel.Channel;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.NetUtil;
import io.sluice.go.Integrity;
import io.sluice.go.IntegrityKey;
import io.sluice.go.Prefix;
import io.sluice.pdf.settings.PdfSettings;
import io.sluice.service.launch.StartupException;
import java.net.InetAddress;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.ssl.SslBundles;

/** Who may connect: allow-lists, RFC 2748 keys and RFC 4261 certificates. */
public final class PepAuthenticator {
    private final PdfSettings.Go settings;
    private final Clock clock;
    private final List<Prefix> addresses;
    private final Map<String, List<ExpiringKey>> keys = new HashMap<>();
    private final @Nullable TlsAcceptor tls;

    private record ExpiringKey(IntegrityKey key, @Nullable Instant expires) {}

    public PepAuthenticator(PdfSettings.Go settings, SslBundles bundles, Clock clock) {
        this.settings = settings;
        this.clock = clock;
        addresses = settings.allowedAddresses().stream()
                .map(PepAuthenticator::prefix)
                .toList();
        for (PdfSettings.Key key : settings.integrity().keys()) {
            keys.computeIfAbsent(key.pep(), pep -> new ArrayList<>())
                    .add(new ExpiringKey(new IntegrityKey(key.id(), key.secret().getBytes(UTF_8)), key.expires()));
        }
        String name = settings.tls().bundle();
        tls = name == null
                ? null
                : new TlsAcceptor(bundles, name, settings.tls().clientCertificates());
    }

    /** Whether every GGSN has to prove who it is. */
    public boolean authenticates() {
        return requiresIntegrity() || (requiresTls() && settings.tls().clientCertificates());
    }

    public boolean requiresIntegrity() {
        return !keys.isEmpty();
    }

    public boolean requiresTls() {
        return tls != null;
    }

    public boolean allows(InetAddress address) {
        return addresses.isEmpty() || addresses.stream().anyMatch(prefix -> prefix.contains(address));
    }

    public boolean allows(Channel channel, String pepId) {
        return (settings.allowedPeps().isEmpty() || settings.allowedPeps().contains(pepId))
                && (tls == null || tls.certifies(channel, pepId));
    }

    public Integrity integrity() {
        return Integrity.forPdp(pep -> keys.getOrDefault(pep, List.of()).stream()
                .filter(each -> each.expires() == null || clock.instant().isBefore(each.expires()))
                .map(ExpiringKey::key)
                .toList());
    }

    public SslHandler startTls() {
        return requireNonNull(tls).start();
    }

    private static Prefix prefix(String text) {
        String[] parts = text.split("/", 2);
        InetAddress address = NetUtil.createInetAddressFromIpAddressString(parts[0]);
        String complaint = "sluice.go.allowed-addresses has \"" + text
                + "\", which is not an address or a prefix such as 192.0.2.0/24.";
        if (address == null) {
            throw new StartupException(complaint);
        }
        try {
            return new Prefix(
                    address, parts.length == 1 ? Byte.SIZE * address.getAddress().length : Integer.parseInt(parts[1]));
        } catch (IllegalArgumentException e) {
            throw new StartupException(complaint, e);
        }
    }
}
