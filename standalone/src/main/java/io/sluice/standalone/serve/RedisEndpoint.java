package io.sluice.standalone.serve;

import java.util.Map;

/** Where one Redis server listens, and its password, which is empty if it has none. */
public record RedisEndpoint(String host, int port, String password) {
    /** The Spring settings for connecting to this server. */
    public Map<String, Object> settings() {
        return Map.of(
                "spring.data.redis.host", host,
                "spring.data.redis.port", port,
                "spring.data.redis.password", password);
    }

    /** Leaves out the password. */
    @Override
    public String toString() {
        return host + ":" + port;
    }
}
