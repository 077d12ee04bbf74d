package io.sluice.pdf.settings;

import static io.sluice.service.launch.StartupException.require;
import static io.sluice.service.launch.StartupException.requirePositive;

import io.sluice.go.UnusedAttributes;
import io.sluice.pdf.decision.DecisionSettings;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/** The PDF's settings; {@code docs/configuration.md} describes each. */
@ConfigurationProperties("sluice")
public record PdfSettings(
        @DefaultValue("pdf.localhost") String pdfName,
        @DefaultValue Go go,
        @DefaultValue Qos qos,
        @DefaultValue Limits limits) {
    private static final long UNSIGNED_32 = 0xFFFF_FFFFL;
    private static final int UNSIGNED_16 = 0xFFFF;

    public DecisionSettings decisionSettings() {
        return new DecisionSettings(
                pdfName,
                limits.bindings(),
                limits.requestFlows(),
                qos.maxBearerRate(),
                go.reportTimeout(),
                !go.integrity().keys().isEmpty());
    }

    /** The Go interface. */
    public record Go(
            @DefaultValue("3288") int port,
            @DefaultValue("30s") Duration keepAlive,
            @DefaultValue("10s") Duration openTimeout,
            @DefaultValue("10s") Duration reportTimeout,
            @Nullable String redirect,
            @DefaultValue List<String> allowedPeps,
            @DefaultValue List<String> allowedAddresses,
            @DefaultValue("values") UnusedAttributes unusedAttributes,
            @DefaultValue List<Pep> peps,
            @DefaultValue Integrity integrity,
            @DefaultValue Tls tls) {
        public Go {
            require(port >= 0 && port <= UNSIGNED_16, "sluice.go.port must be from 0 to 65535.");
            require(
                    !keepAlive.isNegative() && keepAlive.toNanosPart() == 0 && keepAlive.toSeconds() <= UNSIGNED_16,
                    "sluice.go.keep-alive must be whole seconds, from 0 to 65535.");
            requirePositive(openTimeout, "sluice.go.open-timeout");
            requirePositive(reportTimeout, "sluice.go.report-timeout");
            require(
                    integrity.keys().isEmpty() || tls.bundle() == null,
                    "Set sluice.go.integrity.keys or sluice.go.tls.bundle, not both: a COPS connection negotiates only one.");
        }

        public UnusedAttributes unusedAttributesFor(String pepId) {
            return peps.stream()
                    .filter(pep -> pepId.equals(pep.id()))
                    .map(Pep::unusedAttributes)
                    .findFirst()
                    .orElse(unusedAttributes);
        }
    }

    /** What differs for one GGSN. */
    public record Pep(
            @DefaultValue("") String id,
            @DefaultValue("values") UnusedAttributes unusedAttributes) {
        public Pep {
            require(!id.isEmpty(), "Each of sluice.go.peps needs an id.");
        }
    }

    /** RFC 2748 message integrity. */
    public record Integrity(@DefaultValue List<Key> keys) {}

    /** One shared key of one GGSN, good until {@code expires} if that is given. */
    public record Key(
            @DefaultValue("") String pep,
            @DefaultValue("-1") long id,
            @DefaultValue("") String secret,
            @Nullable Instant expires) {
        public Key {
            require(
                    !secret.matches("\\$\\{.*}"),
                    "A secret in sluice.go.integrity.keys is a placeholder that nothing filled in.");
            require(
                    !pep.isEmpty() && !secret.isEmpty() && id >= 0 && id <= UNSIGNED_32,
                    "Each of sluice.go.integrity.keys needs a pep, a secret and an id from 0 to 4294967295.");
        }

        @Override
        public String toString() {
            return "key " + id + " of " + pep;
        }
    }

    /** RFC 4261 TLS. */
    public record Tls(
            @Nullable String bundle, @DefaultValue("true") boolean clientCertificates) {}

    /** In bit/s. */
    public record Qos(@DefaultValue("16000000") long maxBearerRate) {
        public Qos {
            require(
                    maxBearerRate > 0 && maxBearerRate <= UNSIGNED_32,
                    "sluice.qos.max-bearer-rate must be from 1 to 4294967295.");
        }
    }

    /**
     * The PDF's part of {@code sluice.limits}.
     *
     * @param handles null for as many as the heap holds
     */
    public record Limits(
            @DefaultValue("16") int bindings,
            @DefaultValue("256") int requestFlows,
            @DefaultValue("256KB") DataSize copsMessage,
            @DefaultValue("2048") int connections,
            @Nullable Integer handles,
            @DefaultValue("4096") int pendingRequests) {
        /** An installed bearer takes about 1.5 KiB. The rest is for all else, and room for the collector to work in. */
        private static final long HEAP_PER_HANDLE = DataSize.ofKilobytes(3).toBytes();

        public Limits {
            requirePositive(bindings, "sluice.limits.bindings");
            requirePositive(requestFlows, "sluice.limits.request-flows");
            requirePositive(connections, "sluice.limits.connections");
            if (handles != null) {
                requirePositive(handles, "sluice.limits.handles");
            }
            requirePositive(pendingRequests, "sluice.limits.pending-requests");
            require(
                    copsMessage.toKilobytes() >= 1 && copsMessage.toMegabytes() < 256,
                    "sluice.limits.cops-message must be from 1KB to 255MB.");
        }

        /** The limit on open handles in this process. */
        public long mostHandles() {
            return handlesFor(Runtime.getRuntime().maxMemory());
        }

        /** The limit on open handles in a process whose heap may grow to this many bytes. */
        long handlesFor(long maxHeap) {
            return handles != null ? handles : maxHeap / HEAP_PER_HANDLE;
        }
    }
}
