package io.sluice.standalone.bench;

import io.sluice.service.launch.Launcher;
import io.sluice.service.launch.ListenerSettings;
import io.sluice.standalone.serve.RedisEndpoint;
import io.sluice.standalone.serve.RunningServices;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.data.redis.autoconfigure.DataRedisProperties;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

/**
 * The baseline for the adapter's REST rate: a Spring Boot endpoint, without security or metrics, that takes the same
 * request body and makes one Redis call.
 */
@SpringBootConfiguration(proxyBeanMethods = false)
@EnableAutoConfiguration(
        excludeName = "org.springframework.boot.webmvc.autoconfigure.WebMvcObservationAutoConfiguration")
@EnableConfigurationProperties(ListenerSettings.class)
@RestController
class RestBaselineApplication {
    private static final Duration TIME_TO_LIVE = Duration.ofSeconds(1);

    private final StringRedisTemplate redis;

    RestBaselineApplication(StringRedisTemplate redis) {
        this.redis = redis;
    }

    static RunningServices start(DataRedisProperties server) {
        List<String> arguments =
                new ArrayList<>(List.of("--management.endpoint.health.validate-group-membership=false"));
        new RedisEndpoint(server.getHost(), server.getPort(), Objects.requireNonNullElse(server.getPassword(), ""))
                .settings()
                .forEach((name, value) -> arguments.add("--" + name + "=" + value));
        return RunningServices.start(
                Launcher.application(RestBaselineApplication.class, "sluice-quiet.properties"), arguments);
    }

    @PostMapping("/v1/sessions/{id}/{route}")
    String store(@PathVariable String id, @RequestBody String sdp) {
        redis.opsForValue().set("bench:" + id, sdp, TIME_TO_LIVE);
        return id;
    }
}
