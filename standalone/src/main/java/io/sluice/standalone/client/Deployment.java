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
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An adapter and a PDF to make calls through.
 *
 * @param own the services, if they run in this process
 */
public record Deployment(
        URI rest,
        InetSocketAddress go,
        Target target,
        @Nullable RunningServices own) implements AutoCloseable {
    public PcscfClient pcscf() {
        return new PcscfClient(rest, target.apiKey);
    }

    public @Nullable String apiKey() {
        return target.apiKey;
    }

    public String pepId() {
        return target.pepId;
    }

    /** The GGSN's integrity key, if it has one. */
    public @Nullable Keys keys() {
        if (target.keySecret == null) {
            return null;
        }
        List<IntegrityKey> keys = List.of(new IntegrityKey(target.keyId, target.keySecret.getBytes(UTF_8)));
        return pep -> keys;
    }

    /** A GGSN that finds this PDF under the name that the token gives it. */
    public GgsnBuilder ggsn(Octets token) {
        GgsnBuilder ggsn = Ggsn.builder().pepId(target.pepId).pdf(pdfName(token), go);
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
        if (own != null) {
            own.close();
        }
    }
}
