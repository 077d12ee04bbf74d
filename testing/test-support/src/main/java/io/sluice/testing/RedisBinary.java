package io.sluice.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import redis.embedded.core.ExecutableProvider;

/** The Redis servers that tests run. They differ in how scripts fail and in how a Cluster redirects. */
public enum RedisBinary {
    /** Redis 6.2, the oldest that Sluice supports, and the one that {@code serve} embeds. */
    EMBEDDED,
    /** The {@code redis-server} on the PATH, which on Debian 12 is Redis 7.0. */
    INSTALLED;

    private static final Path UNPACKED = unpack();

    /** Skips the test if the program is not installed. With {@code -Dredis.installed-only}, every test gets that one. */
    public Path path() {
        return this == EMBEDDED && !Boolean.getBoolean("redis.installed-only")
                ? UNPACKED
                : Checkout.program("redis-server");
    }

    private static Path unpack() {
        try {
            return ExecutableProvider.newJarResourceProvider().get().toPath();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
