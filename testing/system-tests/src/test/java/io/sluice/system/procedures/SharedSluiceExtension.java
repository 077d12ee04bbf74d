package io.sluice.system.procedures;

import io.sluice.testing.RedisCluster;
import io.sluice.testing.TestRedis;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/**
 * Gives every procedure test the same running {@link SluiceUnderTest}, because starting one takes seconds. It uses a
 * single Redis, unless an enclosing test class has called {@link #useRedisCluster}.
 */
final class SharedSluiceExtension implements ParameterResolver {
    private static final ExtensionContext.Namespace NAMESPACE =
            ExtensionContext.Namespace.create(SharedSluiceExtension.class);
    private static final String SINGLE_REDIS = "single Redis";
    private static final String CLUSTER = "Redis Cluster";

    /** JUnit closes this together with the context whose store holds it. */
    private record Running(SluiceUnderTest sluice, Runnable stopRedis) implements AutoCloseable {
        @Override
        public void close() {
            try {
                sluice.close();
            } finally {
                stopRedis.run();
            }
        }
    }

    /** Starts a cluster and services on it, for the tests of this class and of the classes nested in it. */
    static void useRedisCluster(ExtensionContext testClass) {
        testClass.getStore(NAMESPACE).computeIfAbsent(CLUSTER, key -> startOnCluster());
    }

    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
        return parameter.getParameter().getType() == SluiceUnderTest.class;
    }

    @Override
    public SluiceUnderTest resolveParameter(ParameterContext parameter, ExtensionContext context) {
        Running running = context.getStore(NAMESPACE).get(CLUSTER, Running.class);
        if (running == null) {
            running = context.getRoot()
                    .getStore(NAMESPACE)
                    .computeIfAbsent(SINGLE_REDIS, key -> startOnSingleRedis(), Running.class);
        }
        return running.sluice();
    }

    private static Running startOnSingleRedis() {
        TestRedis redis = TestRedis.start();
        return new Running(new SluiceUnderTest(redis.arguments()), redis::close);
    }

    private static Running startOnCluster() {
        RedisCluster cluster = RedisCluster.start();
        return new Running(new SluiceUnderTest(cluster.arguments()), cluster::close);
    }
}
