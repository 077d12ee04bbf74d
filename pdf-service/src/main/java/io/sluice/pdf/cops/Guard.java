package io.sluice.pdf.cops;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.netty.channel.Channel;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.NetUtil;
import io.sluice.go.Integrity;
import io.sluice.go.IntegrityKey;
import io.sluice.go.Prefix;
import io.sluice.pdf.settings.PdfSettings;
import io.sluice.store.boot.StartupException;
import java.net.InetAddress;
import java.security.cert.CertificateParsingException;
import java.security.cert.X509Certificate;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import javax.naming.InvalidNameException;
import javax.naming.ldap.LdapName;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLPeerUnverifiedException;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundles;

/** Who may connect: allow-lists, RFC 2748 keys and RFC 4261 certificates. */
public final class Guard {
    private static final int DNS_NAME = 2;

    private final PdfSettings.Go settings;
    private final Clock clock;
    private final List<Prefix> addresses;
    private final Map<String, List<Expiring>> keys = new HashMap<>();
    private volatile @Nullable Tls tls;

    private record Expiring(IntegrityKey key, @Nullable Instant expires) {}

    private record Tls(SslBundle bundle, SSLContext context) {}

    public Guard(PdfSettings.Go settings, SslBundles bundles, Clock clock) {
        this.settings = settings;
        this.clock = clock;
        addresses = settings.allowedAddresses().stream().map(Guard::prefix).toList();
        for (PdfSettings.Key key : settings.integrity().keys()) {
            keys.computeIfAbsent(key.pep(), pep -> new ArrayList<>())
                    .add(new Expiring(new IntegrityKey(key.id(), key.secret().getBytes(UTF_8)), key.expires()));
        }
        String name = settings.tls().bundle();
        if (name != null) {
            Consumer<SslBundle> use = bundle -> tls = new Tls(bundle, bundle.createSslContext());
            use.accept(bundles.getBundle(name));
            bundles.addBundleUpdateHandler(name, use);
        }
    }

    /** Whether every GGSN has to prove who it is. */
    public boolean authenticates() {
        return wantsIntegrity() || (wantsTls() && settings.tls().clientCertificates());
    }

    boolean wantsIntegrity() {
        return !keys.isEmpty();
    }

    boolean wantsTls() {
        return tls != null;
    }

    boolean allows(InetAddress address) {
        return addresses.isEmpty() || addresses.stream().anyMatch(prefix -> prefix.contains(address));
    }

    boolean allows(String pepId) {
        return settings.allowedPeps().isEmpty() || settings.allowedPeps().contains(pepId);
    }

    Integrity integrity() {
        return Integrity.forPdp(pep -> keys.getOrDefault(pep, List.of()).stream()
                .filter(each -> each.expires() == null || clock.instant().isBefore(each.expires()))
                .map(Expiring::key)
                .toList());
    }

    /** RFC 4261 8 makes a 3DES suite mandatory; it is obsolete, so the JDK's or the bundle's suites are used instead. */
    SslHandler startTls() {
        Tls current = requireNonNull(tls);
        SSLEngine engine = current.context().createSSLEngine();
        engine.setUseClientMode(false);
        engine.setNeedClientAuth(settings.tls().clientCertificates());
        String[] protocols = current.bundle().getOptions().getEnabledProtocols();
        engine.setEnabledProtocols(protocols == null ? new String[] {"TLSv1.3", "TLSv1.2"} : protocols);
        String[] ciphers = current.bundle().getOptions().getCiphers();
        if (ciphers != null) {
            engine.setEnabledCipherSuites(ciphers);
        }
        return new SslHandler(engine);
    }

    /** Whether the client's certificate, if one is required, is for this PEPID; else one GGSN could replace another. */
    boolean certifies(Channel channel, String pepId) {
        SslHandler handler = channel.pipeline().get(SslHandler.class);
        if (handler == null || !settings.tls().clientCertificates()) {
            return true;
        }
        try {
            return names((X509Certificate) handler.engine().getSession().getPeerCertificates()[0]).stream()
                    .anyMatch(pepId::equalsIgnoreCase);
        } catch (SSLPeerUnverifiedException | CertificateParsingException | InvalidNameException unproven) {
            return false;
        }
    }

    /** RFC 4261 7.1: the DNS names if there are any, else the most specific common name. */
    private static List<String> names(X509Certificate certificate)
            throws CertificateParsingException, InvalidNameException {
        Collection<List<?>> alternatives =
                Objects.requireNonNullElse(certificate.getSubjectAlternativeNames(), List.of());
        List<String> names = alternatives.stream()
                .filter(name -> name.get(0).equals(DNS_NAME))
                .map(name -> name.get(1).toString())
                .toList();
        if (!names.isEmpty()) {
            return names;
        }
        return new LdapName(certificate.getSubjectX500Principal().getName())
                .getRdns().stream()
                        .filter(part -> part.getType().equalsIgnoreCase("CN"))
                        .map(part -> part.getValue().toString())
                        .reduce((general, specific) -> specific)
                        .stream()
                        .toList();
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
