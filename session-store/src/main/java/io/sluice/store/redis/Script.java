package io.sluice.store.redis;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.lettuce.core.codec.Base16;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Instant;

/** A Lua script from the resources beside this class. */
final class Script {
    static final Script COMMIT = new Script("commit.lua");
    static final Script CLAIM = new Script("claim.lua");
    static final Script LINKS = new Script("links.lua");
    static final Script LEASE = new Script("lease.lua");

    final byte[] source;
    final String digest;

    private Script(String name) {
        try (InputStream in = requireNonNull(Script.class.getResourceAsStream(name), name)) {
            source = in.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        digest = Base16.digest(source);
    }

    static byte[] word(String text) {
        return text.getBytes(UTF_8);
    }

    static byte[] word(long number) {
        return word(Long.toString(number));
    }

    static byte[] word(Instant time) {
        return word(time.toEpochMilli());
    }
}
