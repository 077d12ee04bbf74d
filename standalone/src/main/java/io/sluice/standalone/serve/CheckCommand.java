package io.sluice.standalone.serve;

import io.sluice.adapter.AdapterApplication;
import io.sluice.adapter.network.Gateways;
import io.sluice.gateway.GatewayApplication;
import io.sluice.pdf.PdfApplication;
import io.sluice.service.launch.StartupException;
import io.sluice.service.settings.UnknownSettings;
import io.sluice.standalone.cli.SettingsCommand;
import java.util.ArrayList;
import java.util.List;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.context.event.ApplicationEnvironmentPreparedEvent;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.context.LifecycleProcessor;
import org.springframework.context.support.AbstractApplicationContext;
import org.springframework.core.NestedExceptionUtils;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * {@code sluice check}. It builds the services as {@code serve} does but starts none of their parts, so it finds what a
 * start would find without listening on a port or taking work from running replicas.
 */
@Command(
        name = "check",
        description =
                "Check the settings and reach Redis and each gateway, without starting a service. Exits with 1 on any problem.",
        customSynopsis = "sluice check [--service=serve|adapter|pdf|gateway] [--setting=value]...")
public final class CheckCommand extends SettingsCommand {
    enum CheckedService {
        SERVE,
        ADAPTER,
        PDF,
        GATEWAY
    }

    @Option(
            names = "--service",
            paramLabel = "serve|adapter|pdf|gateway",
            description = "The command that the settings are for (default: serve).")
    CheckedService service = CheckedService.SERVE;

    @Override
    public Integer call() {
        List<String> problems = new ArrayList<>();
        SpringApplicationBuilder application = application()
                .initializers(context -> context.getBeanFactory()
                        .registerSingleton(
                                AbstractApplicationContext.LIFECYCLE_PROCESSOR_BEAN_NAME, new StartsNothing()));
        application.application().addListeners(event -> {
            if (event instanceof ApplicationEnvironmentPreparedEvent prepared) {
                problems.addAll(UnknownSettings.describe(prepared.getEnvironment()));
            }
        });
        List<String> settings = settingsOver(List.of("--logging.level.root=OFF", "--logging.level.io.sluice=OFF"));
        try (RunningServices services = RunningServices.start(application, settings)) {
            problems.addAll(unreadableBundles(services.context().getBean(SslBundles.class)));
            services.context()
                    .getBeanProvider(Gateways.class)
                    .ifAvailable(gateways -> problems.addAll(gateways.unreachable()));
        } catch (StartupException e) {
            problems.add(String.valueOf(e.getMessage()));
        }
        if (problems.isEmpty()) {
            out().println(
                            service == CheckedService.GATEWAY
                                    ? "The settings are usable."
                                    : "The settings are usable, and Redis answers.");
            return 0;
        }
        problems.forEach(err()::println);
        return 1;
    }

    private SpringApplicationBuilder application() {
        return switch (service) {
            case SERVE -> StandaloneApplication.withoutData();
            case ADAPTER -> AdapterApplication.application();
            case PDF -> PdfApplication.application();
            case GATEWAY -> GatewayApplication.withoutEnforcement();
        };
    }

    /** Spring reads a bundle's files only when the bundle is first used. */
    private static List<String> unreadableBundles(SslBundles bundles) {
        List<String> problems = new ArrayList<>();
        for (String name : bundles.getBundleNames()) {
            try {
                bundles.getBundle(name).createSslContext();
            } catch (RuntimeException e) {
                problems.add("The SSL bundle " + name + " is not usable: "
                        + NestedExceptionUtils.getMostSpecificCause(e).getMessage());
            }
        }
        return problems;
    }

    /** Takes the place of the part of Spring that starts listeners and pollers. */
    private static final class StartsNothing implements LifecycleProcessor {
        @Override
        public void start() {}

        @Override
        public void stop() {}

        @Override
        public boolean isRunning() {
            return false;
        }
    }
}
