package io.sluice.testing;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * How the Redis processes of a test run.
 *
 * @param hosts gives the host for each new process
 * @param replicas of each primary in a group
 * @param security null for no TLS and no password
 */
public record RedisSetup(
        RedisBinary binary,
        Supplier<TestHost> hosts,
        int replicas,
        @Nullable RedisSecurity security) {
    /** On loopback, with two replicas, so that one is left to acknowledge writes after a failover. */
    public static RedisSetup of(RedisBinary binary) {
        return new RedisSetup(binary, () -> TestHost.LOOPBACK, 2, null);
    }

    public RedisSetup withHosts(Supplier<TestHost> next) {
        return new RedisSetup(binary, next, replicas, security);
    }

    public RedisSetup withReplicas(int next) {
        return new RedisSetup(binary, hosts, next, security);
    }

    public RedisSetup withSecurity(RedisSecurity next) {
        return new RedisSetup(binary, hosts, replicas, next);
    }
}
