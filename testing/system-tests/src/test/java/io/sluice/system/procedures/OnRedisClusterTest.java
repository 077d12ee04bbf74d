package io.sluice.system.procedures;

import io.sluice.testing.RedisCluster;
import java.util.List;

class OnRedisClusterTest extends EveryProcedure {
    private RedisCluster cluster;

    @Override
    List<String> startRedis() {
        cluster = RedisCluster.start();
        return cluster.arguments();
    }

    @Override
    void stopRedis() {
        cluster.close();
    }
}
