package io.sluice.standalone.serve;

import io.sluice.adapter.AdapterConfiguration;
import io.sluice.pdf.PdfConfiguration;
import io.sluice.service.launch.Launcher;
import io.sluice.service.launch.StorageSettings;
import java.util.List;
import java.util.function.Function;
import org.springframework.beans.factory.support.DefaultSingletonBeanRegistry;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.annotation.Import;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;

/** The adapter and the PDF in one Spring context. Even here they communicate only through Redis. */
@SpringBootConfiguration(proxyBeanMethods = false)
@EnableAutoConfiguration
@Import({AdapterConfiguration.class, PdfConfiguration.class})
public class StandaloneApplication {
    private static final List<String> REDIS_LOCATIONS =
            List.of("host", "port", "url", "sentinel.master", "cluster.nodes", "cluster.nodes[0]");

    /** For {@code serve}: the embedded Redis keeps its data in {@code sluice.data-dir}. */
    public static SpringApplicationBuilder persistent() {
        return application(settings -> EmbeddedRedis.persistent(StorageSettings.dataDirectory(settings)));
    }

    /** For {@code check}: as {@code serve}, but it leaves the data directory to a {@code serve} that may be running. */
    static SpringApplicationBuilder withoutData() {
        return application(settings -> EmbeddedRedis.temporary());
    }

    /** For the demo, the benchmark and tests: listens on free ports, logs nothing and keeps no data. */
    public static SpringApplicationBuilder temporary() {
        return application(settings -> EmbeddedRedis.temporary(), "sluice-quiet.properties");
    }

    private static SpringApplicationBuilder application(
            Function<ConfigurableEnvironment, EmbeddedRedis> redis, String... defaults) {
        return Launcher.application(StandaloneApplication.class, defaults)
                .properties("spring.application.name=sluice")
                .initializers(context -> {
                    ConfigurableEnvironment settings = context.getEnvironment();
                    if (REDIS_LOCATIONS.stream()
                            .noneMatch(name -> settings.containsProperty("spring.data.redis." + name))) {
                        EmbeddedRedis embedded = redis.apply(settings);
                        settings.getPropertySources()
                                .addFirst(new MapPropertySource(
                                        "embedded Redis", embedded.endpoint().settings()));
                        // Redis is registered before every other bean, so Spring stops it last.
                        ((DefaultSingletonBeanRegistry) context.getBeanFactory())
                                .registerDisposableBean("embeddedRedis", embedded::close);
                    }
                });
    }
}
