package io.sluice.service.launch;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.MeterBinder;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.tomcat.ConfigurableTomcatWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** What every service has: its version as a metric, a drain, and problems in place of Tomcat's error pages. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(ListenerSettings.class)
class ServiceConfiguration {
    @Bean
    MeterBinder buildInfo() {
        return meters -> Gauge.builder("sluice.build.info", () -> 1)
                .description("The version of Sluice")
                .tag("version", Version.CURRENT)
                .register(meters);
    }

    /** Added after Spring's own error valve, so that it is the first to see a response. */
    @Bean
    WebServerFactoryCustomizer<ConfigurableTomcatWebServerFactory> problemReports() {
        return factory -> factory.addContextCustomizers(
                context -> context.getParent().getPipeline().addValve(new ProblemReportValve()));
    }

    @Bean
    DrainValve drainValve(ApplicationContext context, ListenerSettings listeners) {
        return new DrainValve(context, listeners.drain());
    }

    @Bean
    WebServerFactoryCustomizer<ConfigurableTomcatWebServerFactory> closingConnections(DrainValve valve) {
        return factory -> factory.addEngineValves(valve);
    }
}
