package io.sluice.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.Base64;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** A self-signed certificate, made by the JDK's keytool when first asked for. */
public record SelfSignedCertificate(Path keyStore, PrivateKey key, X509Certificate certificate) {
    public static final String PASSWORD = "test-only";

    private static final String ALIAS = "mykey";
    private static final Map<String, SelfSignedCertificate> MADE = new ConcurrentHashMap<>();

    /** For a DNS name and 127.0.0.1. */
    public static SelfSignedCertificate of(String name) {
        return MADE.computeIfAbsent(name, absent -> make(name, "dns:" + name + ",ip:127.0.0.1"));
    }

    /** For an IP address alone. */
    public static SelfSignedCertificate ofAddress(String address) {
        return MADE.computeIfAbsent("ip:" + address, names -> make("unnamed", names));
    }

    /** Writes the certificate as PEM, and returns the file. */
    public Path writeCertificate(Path file) {
        try {
            return writePem(file, "CERTIFICATE", certificate.getEncoded());
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Writes the private key as PEM, and returns the file. */
    public Path writeKey(Path file) {
        return writePem(file, "PRIVATE KEY", key.getEncoded());
    }

    private static Path writePem(Path file, String label, byte[] der) {
        String base64 = Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(der);
        try {
            return Files.writeString(
                    file, "-----BEGIN " + label + "-----\n" + base64 + "\n-----END " + label + "-----\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static SelfSignedCertificate make(String name, String alternativeNames) {
        try {
            Path file = Files.createTempDirectory(Path.of("target"), "certificate")
                    .resolve("keys.p12")
                    .toAbsolutePath();
            String keytool =
                    Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
            new ProcessBuilder(
                            keytool,
                            "-genkeypair",
                            "-keyalg",
                            "EC",
                            "-dname",
                            "CN=" + name,
                            "-ext",
                            "san=" + alternativeNames,
                            "-storepass",
                            PASSWORD,
                            "-keystore",
                            file.toString())
                    .start()
                    .onExit()
                    .join();
            KeyStore store = KeyStore.getInstance(file.toFile(), PASSWORD.toCharArray());
            return new SelfSignedCertificate(
                    file, (PrivateKey) store.getKey(ALIAS, PASSWORD.toCharArray()), (X509Certificate)
                            store.getCertificate(ALIAS));
        } catch (IOException | GeneralSecurityException e) {
            throw new IllegalStateException("keytool made no certificate for " + name, e);
        }
    }
}
