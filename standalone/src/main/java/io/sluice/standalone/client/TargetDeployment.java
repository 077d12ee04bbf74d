package io.sluice.standalone.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sluice.ggsn.Ggsn;
import io.sluice.ggsn.GgsnBuilder;
import io.sluice.go.IntegrityKey;
import io.sluice.go.Keys;
import io.sluice.go.MalformedTokenException;
import io.sluice.go.Octets;
import io.sluice.go.Token;
import io.sluice.standalone.cli.CommandException;
import io.sluice.standalone.serve.RunningServices;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The adapter and the PDF that the demo or the benchmark makes calls through.
 *
 * @param localServices the services if they run in this process, or else null
 */
public record TargetDeployment(
        URI rest,
        InetSocketAddress go,
        DeploymentOptions options,
        @Nullable RunningServices localServices) implements AutoCloseable {
    public PcscfClient pcscf() {
        return new PcscfClient(
                rest, options.apiKey, "adapter", HttpClient.newBuilder().sslContext(options.tls.context()));
    }

    public @Nullable String apiKey() {
        return options.apiKey;
    }

    public String pepId() {
        return options.pepId;
    }

    /** The GGSN's integrity key, if it has one. */
    public @Nullable Keys keys() {
        if (options.keySecret == null) {
            return null;
        }
        List<IntegrityKey> keys = List.of(new IntegrityKey(options.keyId, options.keySecret.getBytes(UTF_8)));
        return pep -> keys;
    }

    /** Prepares a GGSN that resolves the PDF name in the token to this deployment's Go address. */
    public GgsnBuilder ggsnBuilder(Octets token) {
        GgsnBuilder ggsn = Ggsn.builder().pepId(options.pepId).pdf(pdfName(token), go);
        if (options.tls.securesGo()) {
            ggsn.tls(options.tls.context());
        }
        Keys keys = keys();
        return keys == null ? ggsn : ggsn.integrity(keys);
    }

    public static String pdfName(Octets token) {
        try {
            return Token.parse(token).pdfName();
        } catch (MalformedTokenException e) {
            throw new CommandException("The adapter's token is unreadable: " + e.getMessage() + ".", e);
        }
    }

    @Override
    public void close() {
        if (localServices != null) {
            localServices.close();
        }
    }
}
