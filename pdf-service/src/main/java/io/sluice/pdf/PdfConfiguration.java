package io.sluice.pdf;

import io.micrometer.core.instrument.MeterRegistry;
import io.sluice.pdf.cops.GoServer;
import io.sluice.pdf.security.Guard;
import io.sluice.pdf.settings.PdfSettings;
import io.sluice.pdf.telemetry.PdfMetrics;
import io.sluice.pdf.timers.Timekeeper;
import io.sluice.service.launch.ListenerSettings;
import io.sluice.session.Timers;
import io.sluice.store.boot.IoThread;
import io.sluice.store.boot.StoreConfiguration;
import io.sluice.store.redis.Deadlines;
import io.sluice.store.redis.Links;
import io.sluice.store.redis.Redis;
import io.sluice.store.redis.SessionStore;
import io.sluice.store.redis.Wakeups;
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
    Wakeups wakeups(Redis redis) {
        return new Wakeups(redis);
    }

    @Bean
    PdfMetrics pdfMetrics(MeterRegistry meters) {
        return new PdfMetrics(meters);
    }

    @Bean
    Backend backend(
            PdfSettings settings,
            Timers timers,
            Clock clock,
            Redis redis,
            SessionStore sessions,
            Links links,
            Wakeups wakeups,
            PdfMetrics metrics) {
        return new Backend(settings, timers, clock, redis, sessions, links, wakeups, metrics);
    }

    @Bean
    GoServer goServer(Backend backend, ListenerSettings listeners, SslBundles bundles, IoThread ioThread) {
        Guard guard = new Guard(backend.settings().go(), bundles, backend.clock());
        if (!guard.authenticates()) {
            listeners.requireLoopback(
                    listeners.bindAddress(), "The Go interface", "sluice.go.integrity.keys or sluice.go.tls.bundle");
        }
        return new GoServer(
                new InetSocketAddress(
                        listeners.bindAddress(), backend.settings().go().port()),
                ioThread.loop(),
                backend,
                guard);
    }

    @Bean
    Timekeeper timekeeper(Backend backend, Deadlines deadlines, GoServer server) {
        return new Timekeeper(backend, deadlines, server::recheckAll);
    }
}
