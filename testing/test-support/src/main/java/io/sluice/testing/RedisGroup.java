package io.sluice.testing;

import java.util.List;

/** Several Redis processes on loopback that elect a new primary when one fails. */
public interface RedisGroup extends AutoCloseable {
    /** Replicas of each primary. With two, one is left to acknowledge writes after a failover. */
    int REPLICAS = 2;

    /** The arguments that point a service at the group. */
    List<String> arguments();

    /** The primary of each shard. Ask only while every process runs. */
    List<RedisProcess> primaries();

    /** Waits until a replica has taken the place of a primary that was killed or paused. */
    void awaitSuccessor(RedisProcess failed);

    /** Waits until every shard has one primary, and replicas that are in step and could take over. */
    void awaitHealthy();

    @Override
    void close();
}
