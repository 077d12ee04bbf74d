package io.sluice.testing;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * TLS and passwords for Redis processes, among themselves and toward clients.
 *
 * @param serverUser the {@code user} line that servers have for Sluice
 * @param sentinelUser the same for Sentinels
 */
public record RedisSecurity(Path certificate, Path key, String serverUser, String sentinelUser) {
    /** Of the default user, as which the processes reach each other and tests reach them. */
    public static final String ADMIN_PASSWORD = "for-anyone";

    /** Writes a new certificate and its key into the directory. */
    public static RedisSecurity in(Path directory, String serverUser, String sentinelUser) {
        SelfSignedCertificate identity = SelfSignedCertificate.of("redis.localhost");
        return new RedisSecurity(
                identity.writeCertificate(directory.resolve("redis.crt")),
                identity.writeKey(directory.resolve("redis.key")),
                serverUser,
                sentinelUser);
    }

    /** The arguments with which a service trusts the certificate. */
    public List<String> trustArguments() {
        return List.of(
                "--spring.data.redis.ssl.bundle=redis",
                "--spring.ssl.bundle.pem.redis.truststore.certificate=" + certificate.toUri());
    }

    List<String> options(int tlsPort, boolean sentinel) {
        List<String> options = new ArrayList<>(List.of(
                "requirepass " + ADMIN_PASSWORD,
                sentinel ? sentinelUser : serverUser,
                "tls-port " + tlsPort,
                "tls-cert-file " + certificate,
                "tls-key-file " + key,
                "tls-ca-cert-file " + certificate,
                "tls-auth-clients no",
                "tls-replication yes"));
        if (!sentinel) {
            options.addAll(List.of("masterauth " + ADMIN_PASSWORD, "tls-cluster yes"));
        }
        return options;
    }
}
