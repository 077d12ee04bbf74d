package io.sluice.testing;

import java.util.List;

/** Several Redis processes on loopback that elect a new primary when one fails. */
public interface RedisGroup extends AutoCloseable {
    /** The arguments that point a service at the group. */
    List<String> arguments();

    /** The primary of each shard. Ask only while every process runs. */
    List<RedisProcess> primaries();

    /** Waits until every shard has one primary and a replica that is in step and could take over. */
    void awaitHealthy();

    @Override
    void close();
}
