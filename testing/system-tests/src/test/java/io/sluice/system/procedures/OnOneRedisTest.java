package io.sluice.system.procedures;

import io.sluice.testing.TestRedis;
import java.util.List;

class OnOneRedisTest extends EveryProcedure {
    private TestRedis redis;

    @Override
    List<String> startRedis() {
        redis = TestRedis.start();
        return redis.arguments();
    }

    @Override
    void stopRedis() {
        redis.close();
    }
}
