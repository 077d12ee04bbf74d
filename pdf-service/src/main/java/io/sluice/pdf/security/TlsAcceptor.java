package io.sluice.pdf.security;

import io.netty.channel.Channel;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.security.cert.CertificateParsingException;
import java.security.cert.X509Certificate;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import javax.naming.InvalidNameException;
import javax.naming.ldap.LdapName;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLPeerUnverifiedException;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundles;

/** COPS over TLS (RFC 4261), with a bundle that may be renewed while the PDF runs. */
final class TlsAcceptor {
    // The kinds of subjectAltName (RFC 5280 4.2.1.6).
    private static final int DNS_NAME = 2;
    private static final int IP_ADDRESS = 7;

    private final boolean clientCertificates;
    private volatile Credentials material;

    private record Credentials(SslBundle bundle, SSLContext context) {
        Credentials(SslBundle bundle) {
            this(bundle, bundle.createSslContext());
        }
    }

    TlsAcceptor(SslBundles bundles, String name, boolean clientCertificates) {
        this.clientCertificates = clientCertificates;
        material = new Credentials(bundles.getBundle(name));
        bundles.addBundleUpdateHandler(name, renewed -> material = new Credentials(renewed));
    }

    /** RFC 4261 8 makes a 3DES suite mandatory; it is obsolete, so the JDK's or the bundle's suites are used instead. */
    SslHandler start() {
        Credentials current = material;
        SSLEngine engine = current.context().createSSLEngine();
        engine.setUseClientMode(false);
        engine.setNeedClientAuth(clientCertificates);
        String[] protocols = current.bundle().getOptions().getEnabledProtocols();
        engine.setEnabledProtocols(protocols == null ? new String[] {"TLSv1.3", "TLSv1.2"} : protocols);
        String[] ciphers = current.bundle().getOptions().getCiphers();
        if (ciphers != null) {
            engine.setEnabledCipherSuites(ciphers);
        }
        return new SslHandler(engine);
    }

    /**
     * Whether the client's certificate, if one is required, is for this PEPID. Otherwise one GGSN could replace
     * another. A PEPID is a name or an IP address (RFC 2748 2.2.11), and a certificate may state either (RFC 4261 7).
     */
    boolean certifies(Channel channel, String pepId) {
        SslHandler handler = channel.pipeline().get(SslHandler.class);
        if (handler == null || !clientCertificates) {
            return true;
        }
        try {
            X509Certificate certificate =
                    (X509Certificate) handler.engine().getSession().getPeerCertificates()[0];
            InetAddress address = NetUtil.createInetAddressFromIpAddressString(pepId);
            return names(certificate).stream().anyMatch(pepId::equalsIgnoreCase)
                    || (address != null
                            && alternativeNames(certificate, IP_ADDRESS).stream()
                                    .map(NetUtil::createInetAddressFromIpAddressString)
                                    .anyMatch(address::equals));
        } catch (SSLPeerUnverifiedException | CertificateParsingException | InvalidNameException unproven) {
            return false;
        }
    }

    /** RFC 4261 7.1: the DNS names if there are any, else the most specific common name. */
    private static List<String> names(X509Certificate certificate)
            throws CertificateParsingException, InvalidNameException {
        List<String> names = alternativeNames(certificate, DNS_NAME);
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

    private static List<String> alternativeNames(X509Certificate certificate, int kind)
            throws CertificateParsingException {
        Collection<List<?>> all = Objects.requireNonNullElse(certificate.getSubjectAlternativeNames(), List.of());
        return all.stream()
                .filter(name -> name.get(0).equals(kind))
                .map(name -> name.get(1).toString())
                .toList();
    }
}
