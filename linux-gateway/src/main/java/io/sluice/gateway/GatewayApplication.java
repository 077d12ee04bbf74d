package io.sluice.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.util.NetUtil;
import io.sluice.gateway.bearer.EnforcementPoint;
import io.sluice.gateway.bearer.GatewayMetrics;
import io.sluice.gateway.rest.BearerController;
import io.sluice.gateway.rest.BearerProblemHandler;
import io.sluice.gateway.rest.StatusController;
import io.sluice.ggsn.Ggsn;
import io.sluice.ggsn.GgsnBuilder;
import io.sluice.ggsn.GoListener;
import io.sluice.go.Capabilities;
import io.sluice.go.IntegrityKey;
import io.sluice.service.launch.Launcher;
import io.sluice.service.launch.StartupException;
import io.sluice.service.launch.StorageSettings;
import io.sluice.service.security.SecurityConfiguration;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.core.env.Environment;

/** The gateway as a process of its own. */
@SpringBootConfiguration(proxyBeanMethods = false)
@EnableAutoConfiguration
@EnableConfigurationProperties(GatewaySettings.class)
@Import({
    SecurityConfiguration.class,
    GatewayMetrics.class,
    BearerController.class,
    StatusController.class,
    BearerProblemHandler.class
})
public class GatewayApplication {
    /** A P-CSCF holds a SIP message while it waits, so it is told sooner than a UE would be. */
    private static final Duration DECISION_TIMEOUT = Duration.ofSeconds(5);

    public static SpringApplicationBuilder application(String... moreDefaults) {
        return Launcher.application(
                GatewayApplication.class,
                Stream.concat(Stream.of("sluice-gateway.properties"), Stream.of(moreDefaults))
                        .toArray(String[]::new));
    }

    /** Reads the settings as a start would, but touches neither the kernel nor the data directory. */
    public static SpringApplicationBuilder withoutEnforcement() {
        return Launcher.application(GatewaySettingsCheck.class, "sluice-gateway.properties")
                .properties("management.endpoint.health.validate-group-membership=false");
    }

    @Bean
    EnforcementPoint enforcementPoint(
            GatewaySettings settings,
            Environment environment,
            SslBundles bundles,
            GatewayMetrics metrics,
            ObjectProvider<GoListener> observer) {
        Path directory = StorageSettings.dataDirectory(environment).resolve("gateway");
        return new EnforcementPoint(
                settings.rulesetOptions(),
                ggsn(settings, bundles),
                settings.pdfName(),
                directory,
                settings.maxBearers(),
                metrics,
                observer.getIfAvailable(() -> new GoListener() {}));
    }

    /** Ready means that a new call would get its bearers. */
    @Bean
    HealthIndicator gatewayHealthIndicator(GatewayMetrics state) {
        return () -> (state.whyNotReady() == null ? Health.up() : Health.outOfService())
                .withDetail("table", state.isTableInPlace())
                .withDetail("pdf", state.isPdfConnected())
                .build();
    }

    static GgsnBuilder ggsn(GatewaySettings settings, SslBundles bundles) {
        GgsnBuilder ggsn = Ggsn.builder()
                .onlyPdf(settings.pdfName(), settings.pdfAddresses())
                .address(chargingAddress(settings))
                .capabilities(new Capabilities(0, 0, 0, "Sluice Linux gateway", Capabilities.ANY_MESSAGE_SIZE))
                .decisionTimeout(DECISION_TIMEOUT);
        GatewaySettings.checked(
                "pep-id",
                () -> ggsn.pepId(Objects.requireNonNullElseGet(settings.pepId(), GatewayApplication::defaultPepId)));
        List<IntegrityKey> keys = settings.integrity().keys().stream()
                .map(key -> new IntegrityKey(key.id(), key.secret().getBytes(UTF_8)))
                .toList();
        if (!keys.isEmpty()) {
            ggsn.integrity(pepId -> keys);
        }
        String bundle = settings.tls().bundle();
        return bundle == null ? ggsn : ggsn.tls(bundles.getBundle(bundle).createSslContext());
    }

    /** Two gateways with one PEPID would take each other's place at the PDF, so the default has the host's name. */
    private static String defaultPepId() {
        try {
            return "gateway-"
                    + Files.readString(Path.of("/proc/sys/kernel/hostname")).strip();
        } catch (IOException e) {
            return "gateway";
        }
    }

    private static InetAddress chargingAddress(GatewaySettings settings) {
        if (settings.address() != null) {
            InetAddress address = NetUtil.createInetAddressFromIpAddressString(settings.address());
            if (address == null) {
                throw new StartupException("sluice.gateway.address must be an IP address.");
            }
            return address;
        }
        try {
            return Stream.ofNullable(
                            NetworkInterface.getByName(settings.interfaces().get(0)))
                    .flatMap(NetworkInterface::inetAddresses)
                    .filter(address -> !address.isLinkLocalAddress())
                    .min(Comparator.comparing(address -> address instanceof Inet6Address))
                    .orElse(InetAddress.getLoopbackAddress());
        } catch (SocketException e) {
            return InetAddress.getLoopbackAddress();
        }
    }
}
