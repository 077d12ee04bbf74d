package io.sluice.standalone.bench;

import io.sluice.service.launch.Launcher;
import io.sluice.service.launch.ListenerSettings;
import io.sluice.standalone.serve.RunningServices;
import java.time.Duration;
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

/** The floor for REST: a Spring Boot endpoint, with no security or metrics, that takes the same body and makes one Redis call. */
@SpringBootConfiguration(proxyBeanMethods = false)
@EnableAutoConfiguration(
        excludeName = "org.springframework.boot.webmvc.autoconfigure.WebMvcObservationAutoConfiguration")
@EnableConfigurationProperties(ListenerSettings.class)
@RestController
class BareSpring {
    private static final Duration KEPT = Duration.ofSeconds(1);

    private final StringRedisTemplate redis;

    BareSpring(StringRedisTemplate redis) {
        this.redis = redis;
    }

    static RunningServices start(DataRedisProperties server) {
        return RunningServices.start(
                Launcher.application(BareSpring.class, "sluice-quiet.properties"),
                List.of(
                        "--management.endpoint.health.validate-group-membership=false",
                        "--spring.data.redis.host=" + server.getHost(),
                        "--spring.data.redis.port=" + server.getPort(),
                        "--spring.data.redis.password=" + Objects.requireNonNullElse(server.getPassword(), "")));
    }

    @PostMapping("/v1/sessions/{id}/{route}")
    String store(@PathVariable String id, @RequestBody String sdp) {
        redis.opsForValue().set("bench:" + id, sdp, KEPT);
        return id;
    }
}
