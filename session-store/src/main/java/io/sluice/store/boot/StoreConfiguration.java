package io.sluice.store.boot;

import io.micrometer.core.instrument.MeterRegistry;
import io.sluice.session.TimerDurations;
import io.sluice.store.redis.ConnectionRegistry;
import io.sluice.store.redis.DeadlineIndex;
import io.sluice.store.redis.SessionSearchIndex;
import io.sluice.store.redis.SessionStore;
import io.sluice.store.redis.StoreConnection;
import io.sluice.store.redis.StoreMaintenance;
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
    TimerDurations timers(StoreSettings settings) {
        return new TimerDurations(
                settings.timers().sessionRelease(),
                settings.timers().mediaRemoval(),
                settings.timers().pepGrace());
    }

    @Bean
    SessionStore sessionStore(StoreConnection redis, TimerDurations timers, MeterRegistry meters) {
        return new SessionStore(redis, timers, meters);
    }

    @Bean
    DeadlineIndex deadlineIndex(StoreConnection redis, SessionStore store) {
        return new DeadlineIndex(redis, store);
    }

    @Bean
    SessionSearchIndex sessionSearchIndex(StoreConnection redis, SessionStore store) {
        return new SessionSearchIndex(redis, store);
    }

    @Bean
    ConnectionRegistry connectionRegistry(StoreConnection redis) {
        return new ConnectionRegistry(redis);
    }

    @Bean
    StoreMaintenance storeMaintenance(StoreConnection redis, SessionStore store, Clock clock, MeterRegistry meters) {
        return new StoreMaintenance(redis, store, clock, meters);
    }

    @Bean
    HealthIndicator storeHealthIndicator(StoreConnection redis) {
        return () -> (redis.isReachable() ? Health.up() : Health.down()).build();
    }
}
