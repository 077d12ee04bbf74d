package io.sluice.testing;

import java.util.List;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.containers.GenericContainer;

/** A real, empty Redis: a container where Docker runs, else the embedded binary. */
public final class TestRedis implements AutoCloseable {
    private static final int CONTAINER_PORT = 6379;

    private final String host;
    private final int port;
    private final Runnable stop;

    private TestRedis(String host, int port, Runnable stop) {
        this.host = host;
        this.port = port;
        this.stop = stop;
    }

    public static TestRedis start() {
        if (DockerClientFactory.instance().isDockerAvailable()) {
            GenericContainer<?> container = new GenericContainer<>("redis:6.2-alpine");
            container.addExposedPort(CONTAINER_PORT);
            container.start();
            return new TestRedis(container.getHost(), container.getMappedPort(CONTAINER_PORT), container::stop);
        }
        RedisProcess process = RedisProcess.start();
        return new TestRedis("127.0.0.1", process.port(), process::close);
    }

    public String host() {
        return host;
    }

    public int port() {
        return port;
    }

    /** The arguments that point a service at this Redis. */
    public List<String> arguments() {
        return List.of("--spring.data.redis.host=" + host, "--spring.data.redis.port=" + port);
    }

    @Override
    public void close() {
        stop.run();
    }
}
