package io.sluice.standalone.client;

import io.sluice.standalone.cli.CommandException;
import java.nio.file.Path;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.pem.PemSslStoreBundle;
import org.springframework.boot.ssl.pem.PemSslStoreDetails;
import org.springframework.core.NestedExceptionUtils;
import picocli.CommandLine.Option;

/** The options for a running deployment that has TLS. */
public final class TlsOptions {

    @Option(
            names = "--tls-ca",
            paramLabel = "FILE",
            description = "Trust these PEM certificates, for an https adapter and the PDF.")
    @Nullable
    Path trusted;

    @Option(
            names = "--tls-cert",
            paramLabel = "FILE",
            description = "The GGSN's PEM certificate. With it, Go runs inside TLS.")
    @Nullable
    Path certificate;

    @Option(names = "--tls-key", paramLabel = "FILE", description = "Its private key.")
    @Nullable
    Path privateKey;

    boolean securesGo() {
        return certificate != null;
    }

    /** With no options, it trusts the JVM's authorities. */
    SSLContext context() {
        if ((certificate == null) != (privateKey == null)) {
            throw new CommandException("--tls-cert and --tls-key go together.");
        }
        PemSslStoreDetails own = new PemSslStoreDetails(null, pem(certificate), pem(privateKey));
        try {
            return SslBundle.of(new PemSslStoreBundle(own, PemSslStoreDetails.forCertificate(pem(trusted))))
                    .createSslContext();
        } catch (RuntimeException e) {
            throw new CommandException(
                    "The files for TLS are not usable: "
                            + NestedExceptionUtils.getMostSpecificCause(e).getMessage() + ".",
                    e);
        }
    }

    private static @Nullable String pem(@Nullable Path file) {
        return file == null ? null : "file:" + file;
    }
}
