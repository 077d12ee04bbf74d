package io.sluice.pdf;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.sluice.pdf.cops.GoServer;
import io.sluice.pdf.security.PepAuthenticator;
import io.sluice.pdf.settings.PdfSettings;
import io.sluice.pdf.telemetry.PdfMetrics;
import io.sluice.pdf.timers.DeadlinePoller;
import io.sluice.service.launch.ListenerSettings;
import io.sluice.session.TimerDurations;
import io.sluice.store.boot.RedisEventLoop;
import io.sluice.store.boot.StoreConfiguration;
import io.sluice.store.redis.ChangeSubscriber;
import io.sluice.store.redis.ConnectionRegistry;
import io.sluice.store.redis.DeadlineIndex;
import io.sluice.store.redis.SessionStore;
import io.sluice.store.redis.StoreConnection;
import java.net.InetSocketAddress;
import java.time.Clock;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** The PDF's parts. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties({PdfSettings.class, ListenerSettings.class})
@Import(StoreConfiguration.class)
public class PdfConfiguration {
    @Bean
    ChangeSubscriber changeSubscriber(StoreConnection redis, MeterRegistry meters) {
        ChangeSubscriber subscriber = new ChangeSubscriber(redis);
        Gauge.builder("sluice.redis.subscriptions.refused", subscriber::refusedSubscriptions)
                .description("Subscriptions that Redis refuses this PDF, which polls instead")
                .register(meters);
        return subscriber;
    }

    @Bean
    PdfMetrics pdfMetrics(MeterRegistry meters) {
        return new PdfMetrics(meters);
    }

    @Bean
    PdfServices pdfServices(
            PdfSettings settings,
            TimerDurations timers,
            Clock clock,
            StoreConnection redis,
            SessionStore sessions,
            ConnectionRegistry registry,
            ChangeSubscriber subscriber,
            PdfMetrics metrics) {
        return new PdfServices(settings, timers, clock, redis, sessions, registry, subscriber, metrics);
    }

    @Bean
    GoServer goServer(PdfServices services, ListenerSettings listeners, SslBundles bundles, RedisEventLoop eventLoop) {
        PepAuthenticator authenticator =
                new PepAuthenticator(services.settings().go(), bundles, services.clock());
        if (!authenticator.authenticates()) {
            listeners.requireLoopback(
                    listeners.bindAddress(), "The Go interface", "sluice.go.integrity.keys or sluice.go.tls.bundle");
        }
        return new GoServer(
                new InetSocketAddress(
                        listeners.bindAddress(), services.settings().go().port()),
                eventLoop.loop(),
                services,
                authenticator);
    }

    @Bean
    DeadlinePoller deadlinePoller(PdfServices services, DeadlineIndex deadlines, GoServer server) {
        return new DeadlinePoller(services, deadlines, server::recheckAll);
    }
}
