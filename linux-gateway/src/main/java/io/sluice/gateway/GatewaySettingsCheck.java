package io.sluice.gateway;

import io.sluice.service.security.SecurityConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** An application that only tries the gateway's settings, and fails to start if one is not usable. */
@Configuration(proxyBeanMethods = false)
@EnableAutoConfiguration
@EnableConfigurationProperties(GatewaySettings.class)
@Import(SecurityConfiguration.class)
class GatewaySettingsCheck {
    GatewaySettingsCheck(GatewaySettings settings, SslBundles bundles) {
        settings.rulesetOptions();
        GatewayApplication.ggsn(settings, bundles);
    }
}
