package io.sluice.store.boot;

import io.micrometer.core.instrument.MeterRegistry;
import io.sluice.session.Timers;
import io.sluice.store.redis.Census;
import io.sluice.store.redis.Deadlines;
import io.sluice.store.redis.Directory;
import io.sluice.store.redis.Links;
import io.sluice.store.redis.Outbox;
import io.sluice.store.redis.Redis;
import io.sluice.store.redis.SessionStore;
import java.time.Clock;
import java.time.ZoneOffset;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** The parts of the store. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(StoreSettings.class)
@Import(ConnectionConfiguration.class)
public class StoreConfiguration {
    @Bean
    @ConditionalOnMissingBean
    Clock clock() {
        return Clock.tickMillis(ZoneOffset.UTC);
    }

    @Bean
    Timers timers(StoreSettings settings) {
        return new Timers(
                settings.timers().sessionRelease(),
                settings.timers().mediaRemoval(),
                settings.timers().pepGrace());
    }

    @Bean
    SessionStore sessionStore(Redis redis, Timers timers) {
        return new SessionStore(redis, timers);
    }

    @Bean
    Deadlines deadlines(Redis redis, SessionStore store) {
        return new Deadlines(redis, store);
    }

    @Bean
    Outbox outbox(Redis redis, SessionStore store) {
        return new Outbox(redis, store);
    }

    @Bean
    Directory directory(Redis redis, SessionStore store) {
        return new Directory(redis, store);
    }

    @Bean
    Links links(Redis redis) {
        return new Links(redis);
    }

    @Bean
    Census census(Redis redis, MeterRegistry meters) {
        return new Census(redis, meters);
    }

    @Bean
    HealthIndicator storeHealthIndicator(Redis redis) {
        return () -> (redis.isReachable() ? Health.up() : Health.down()).build();
    }
}
