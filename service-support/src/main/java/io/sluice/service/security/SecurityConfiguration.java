package io.sluice.service.security;

import io.sluice.service.http.ProblemCodes;
import io.sluice.service.launch.ListenerSettings;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.PropertySource;
import org.springframework.core.Ordered;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.web.DefaultSecurityFilterChain;
import org.springframework.security.web.FilterChainProxy;
import org.springframework.security.web.authentication.AuthenticationFilter;
import org.springframework.security.web.firewall.DefaultHttpFirewall;
import org.springframework.security.web.util.matcher.AnyRequestMatcher;
import tools.jackson.databind.json.JsonMapper;

/**
 * Guards the whole REST port with a Spring Security chain of one filter. The chain is built by hand: there are no users,
 * cookies or roles to configure, and every filter would be paid for by every offer. The management port has a servlet
 * container of its own, which the chain is not part of.
 */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties({ApiSettings.class, ListenerSettings.class})
@Import(RestListenerValidator.class)
@PropertySource("classpath:io/sluice/service/security/defaults.properties")
public class SecurityConfiguration {
    @Bean
    FilterRegistrationBean<FilterChainProxy> apiKeyFilter(ApiSettings api) {
        List<String> keys = api.keys();
        List<Filter> filters =
                keys == null ? List.of() : List.of(authenticationFilter(new ApiKeyAuthenticationManager(keys)));
        FilterChainProxy chain =
                new FilterChainProxy(new DefaultSecurityFilterChain(AnyRequestMatcher.INSTANCE, filters));
        // No path is exempt, so none can be disguised, and the strict firewall would only cost time.
        chain.setFirewall(new DefaultHttpFirewall());

        FilterRegistrationBean<FilterChainProxy> registration = new FilterRegistrationBean<>(chain);
        registration.setDispatcherTypes(DispatcherType.REQUEST);
        registration.setOrder(Ordered.HIGHEST_PRECEDENCE + 1); // Before anything reads a stranger's body.
        return registration;
    }

    private static Filter authenticationFilter(ApiKeyAuthenticationManager keys) {
        AuthenticationFilter filter = new AuthenticationFilter(keys, new ApiKeyConverter());
        filter.setSuccessHandler((request, response, caller) -> {}); // The default redirects, as after a login form.
        filter.setFailureHandler(SecurityConfiguration::refuse);
        return filter;
    }

    private static void refuse(
            HttpServletRequest request, HttpServletResponse response, AuthenticationException failure)
            throws IOException {
        ApiKeyConverter.challenge(request, response);
        response.setStatus(HttpStatus.UNAUTHORIZED.value());
        response.setContentType(MediaType.APPLICATION_PROBLEM_JSON_VALUE);
        HttpStatus status = HttpStatus.UNAUTHORIZED;
        response.getOutputStream()
                .write(JsonMapper.shared()
                        .writeValueAsBytes(Map.of(
                                "title",
                                status.getReasonPhrase(),
                                "status",
                                status.value(),
                                "detail",
                                String.valueOf(failure.getMessage()),
                                ProblemCodes.PROPERTY,
                                ProblemCodes.of(status.value()))));
    }
}
