package io.sluice.standalone.bench;

import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisURI;
import io.lettuce.core.api.StatefulRedisConnection;
import io.sluice.standalone.cli.CommandException;
import io.sluice.standalone.serve.RedisEndpoint;
import java.time.Duration;

/** What a Redis server has counted, read over a connection of the benchmark's own. */
final class RedisStatistics implements AutoCloseable {
    private final RedisClient client;
    private final StatefulRedisConnection<String, String> connection;

    RedisStatistics(RedisEndpoint server) {
        client = RedisClient.create(RedisURI.Builder.redis(server.host(), server.port())
                .withPassword(server.password().toCharArray())
                .build());
        connection = client.connect();
    }

    /** The number of commands that Redis has processed, including those inside scripts. */
    long commandCount() {
        return Long.parseLong(field("total_commands_processed"));
    }

    /** Blocks until a replica has all that the server has. */
    void awaitReplica() {
        connection.sync().set("bench:replicated", "yes");
        if (connection.sync().waitForReplication(1, Duration.ofSeconds(30).toMillis()) < 1) {
            throw new CommandException("The benchmark's Redis replica did not connect.");
        }
    }

    @Override
    public void close() {
        client.shutdown();
    }

    private String field(String name) {
        return connection
                .sync()
                .info("stats")
                .lines()
                .filter(line -> line.startsWith(name + ":"))
                .findFirst()
                .orElseThrow()
                .substring(name.length() + 1);
    }
}
