package io.sluice.adapter.rest;

import jakarta.servlet.http.HttpServletRequest;
import org.apache.coyote.AbstractProtocol;
import org.springframework.boot.tomcat.TomcatConnectorCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.PropertySource;
import org.springframework.web.multipart.MultipartResolver;
import org.springframework.web.multipart.support.StandardServletMultipartResolver;

/** The session routes, and what they need of the web server. */
@Configuration(proxyBeanMethods = false)
@Import({
    SessionController.class,
    EndedSessionsController.class,
    SessionService.class,
    EnforcementReader.class,
    PcscfRequestReader.class,
    LoadShedder.class,
    RequestTimers.class,
    ProblemHandler.class,
    ApiDescription.class
})
@PropertySource("classpath:io/sluice/adapter/rest/defaults.properties")
public class RestConfiguration {
    /** A multipart body is a SIP body, not a form, and must reach the SDP reader untouched. */
    @Bean
    MultipartResolver multipartResolver() {
        return new StandardServletMultipartResolver() {
            @Override
            public boolean isMultipart(HttpServletRequest request) {
                return false;
            }
        };
    }

    /** More threads than writes are admitted, so that a release always finds one. Brackets are for {@code groups}. */
    @Bean
    TomcatConnectorCustomizer connectorCustomizer(RestOptions options) {
        return connector -> {
            connector.setProperty("relaxedQueryChars", "[]");
            if (connector.getProtocolHandler() instanceof AbstractProtocol<?> protocol) {
                int admitted = options.concurrentRequests();
                protocol.setMaxThreads(Math.max(protocol.getMaxThreads(), admitted + admitted / 4));
            }
        };
    }
}
