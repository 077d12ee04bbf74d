package io.sluice.ggsn.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.handler.ssl.JdkSslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import io.sluice.go.IntegrityKey;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that secure the connection. Secrets come from files, so that no process list shows them. */
final class SecurityOptions {
    private static final int MAX_KEY_BYTES = 4096;

    @Option(
            names = "--integrity-key",
            paramLabel = "ID=FILE",
            description = "Sign with the secret in this file, as text. Repeat for more keys; the first signs.")
    private Map<Long, Path> keyFiles = new LinkedHashMap<>();

    @Option(names = "--tls-ca", paramLabel = "FILE", description = "Require TLS, and trust these PEM certificates.")
    private @Nullable File trusted;

    @Option(names = "--tls-cert", paramLabel = "FILE", description = "The GGSN's own PEM certificate.")
    private @Nullable File certificate;

    @Option(names = "--tls-key", paramLabel = "FILE", description = "Its private key, as unencrypted PKCS #8 PEM.")
    private @Nullable File privateKey;

    KeyRing keys() {
        List<IntegrityKey> keys = new ArrayList<>();
        keyFiles.forEach((id, file) -> {
            String secret = TextFile.read(file, MAX_KEY_BYTES).replaceFirst("\\R\\z", "");
            keys.add(new IntegrityKey(id, secret.getBytes(UTF_8)));
        });
        return new KeyRing(keys);
    }

    Optional<SSLContext> tls() {
        if ((certificate == null) != (privateKey == null) || (certificate != null && trusted == null)) {
            throw new IllegalArgumentException("--tls-cert and --tls-key go together, and need --tls-ca");
        }
        if (trusted == null) {
            return Optional.empty();
        }
        SslContextBuilder builder =
                SslContextBuilder.forClient().sslProvider(SslProvider.JDK).trustManager(trusted);
        if (certificate != null) {
            builder.keyManager(certificate, privateKey);
        }
        try {
            return Optional.of(((JdkSslContext) builder.build()).context());
        } catch (SSLException e) {
            throw new IllegalArgumentException("cannot set up TLS: " + e.getMessage(), e);
        }
    }
}
