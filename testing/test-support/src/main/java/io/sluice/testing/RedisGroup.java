package io.sluice.testing;

import java.util.List;

/** Several Redis processes that elect a new primary when one fails. */
public interface RedisGroup extends AutoCloseable {
    /** Every server and Sentinel. */
    List<RedisProcess> processes();

    /** The arguments that point a service at the group. */
    List<String> arguments();

    /** The primary of each shard. Ask only while every process runs. */
    List<RedisProcess> primaries();

    /** Waits until a replica has taken the place of a primary that was killed, paused or cut off. */
    void awaitSuccessor(RedisProcess failed);

    /** Waits until every shard has one primary, and replicas that are in step and could take over. */
    void awaitHealthy();

    /** Has a replica take the place of a healthy primary, by the runbook's procedure. */
    void failOverAsPlanned(RedisProcess primary);

    @Override
    void close();
}
