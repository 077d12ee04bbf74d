package io.sluice.adapter.admin;

import io.sluice.adapter.rest.ResponseSchemas;
import org.springdoc.core.customizers.OpenApiCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** The admin routes. */
@Configuration(proxyBeanMethods = false)
@Import({SessionFinder.class, RecordFinder.class, AdminRoutes.class})
public class AdminConfiguration {
    @Bean
    OpenApiCustomizer adminSchemas() {
        return api -> {
            ResponseSchemas.add(api, SessionList.class);
            ResponseSchemas.add(api, RecordFinder.RecordList.class);
            ResponseSchemas.add(api, AdminRoutes.GgsnList.class);
            ResponseSchemas.add(api, AdminRoutes.NetworkList.class);
        };
    }
}
