package io.sluice.standalone.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sluice.ggsn.Ggsn;
import io.sluice.ggsn.GgsnBuilder;
import io.sluice.go.IntegrityKey;
import io.sluice.go.MalformedTokenException;
import io.sluice.go.Octets;
import io.sluice.go.Token;
import io.sluice.standalone.cli.CommandException;
import io.sluice.standalone.serve.Services;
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
        @Nullable Services own) implements AutoCloseable {
    public Pcscf pcscf() {
        return new Pcscf(rest, target.apiKey);
    }

    public @Nullable String apiKey() {
        return target.apiKey;
    }

    /** A GGSN that finds this PDF under the name that the token gives it. */
    public GgsnBuilder ggsn(Octets token) {
        GgsnBuilder ggsn = Ggsn.builder().pepId(target.pepId).pdf(pdfName(token), go);
        if (target.keySecret != null) {
            List<IntegrityKey> keys = List.of(new IntegrityKey(target.keyId, target.keySecret.getBytes(UTF_8)));
            ggsn.integrity(pep -> keys);
        }
        return ggsn;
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
