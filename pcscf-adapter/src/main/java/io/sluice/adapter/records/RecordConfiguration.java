package io.sluice.adapter.records;

import io.sluice.adapter.explain.Explainer;
import io.sluice.adapter.network.Gateways;
import io.sluice.adapter.network.NetworkSettings;
import io.sluice.adapter.outbox.OutboxLifecycle;
import io.sluice.store.redis.Duty;
import io.sluice.store.redis.Outbox;
import io.sluice.store.redis.RecordStore;
import io.sluice.store.redis.RecordTrimmer;
import io.sluice.store.redis.SessionStore;
import io.sluice.store.redis.StoreConnection;
import java.time.Clock;
import java.util.List;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Makes, keeps and trims the records. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(RecordSettings.class)
public class RecordConfiguration {

    @Bean
    RecordStore recordStore(StoreConnection redis) {
        return new RecordStore(redis);
    }

    @Bean
    CallRecorder callRecorder(RecordSettings settings, Explainer explainer, SessionStore store) {
        return new CallRecorder(settings, explainer, store);
    }

    @Bean
    RecordTrimmer recordTrimmer(
            RecordSettings settings,
            NetworkSettings networks,
            StoreConnection redis,
            RecordStore records,
            Clock clock) {
        return new RecordTrimmer(
                redis,
                records,
                settings.maxCount(),
                settings.maxAge(),
                !networks.networks().isEmpty(),
                clock);
    }

    @Bean
    OutboxLifecycle recordWriting(
            NetworkSettings networks,
            StoreConnection redis,
            SessionStore store,
            Gateways gateways,
            CallRecorder recorder,
            Clock clock) {
        return new OutboxLifecycle(
                redis,
                networks.networks().isEmpty()
                        ? List.of()
                        : List.of(new RecordDispatcher(
                                new Outbox(redis, store, Duty.RECORD), gateways, recorder, clock)));
    }
}
