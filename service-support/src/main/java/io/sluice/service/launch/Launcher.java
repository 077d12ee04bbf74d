package io.sluice.service.launch;

import io.sluice.service.settings.UnknownSettings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Properties;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.io.support.PropertiesLoaderUtils;

/** Starts a Spring application on Sluice's defaults. */
public final class Launcher {
    private static final Logger LOG = LoggerFactory.getLogger(Launcher.class);

    private Launcher() {}

    /**
     * A builder with the shared defaults.
     *
     * @param moreDefaults names of further property files on the class path, each overriding those before it
     */
    public static SpringApplicationBuilder application(Class<?> source, String... moreDefaults) {
        SpringApplicationBuilder builder = new SpringApplicationBuilder(source, ServiceConfiguration.class)
                .properties(load("sluice-defaults.properties"))
                .initializers(Launcher::warnOfUnknownSettings);
        for (String name : moreDefaults) {
            builder.properties(load(name));
        }
        return builder;
    }

    /** Starts the application, or throws a {@link StartupException} that says why not. */
    public static ConfigurableApplicationContext start(SpringApplicationBuilder application, String... arguments) {
        try {
            ConfigurableApplicationContext started = application.run(arguments);
            LOG.info("Sluice {} on Java {}", Version.CURRENT, Runtime.version());
            return started;
        } catch (RuntimeException e) {
            throw new StartupException(StartupFailureAnalyzer.describe(e), e);
        }
    }

    /** Starts the application, or prints why not and ends the process. */
    @SuppressWarnings("SystemExitOutsideMain") // It is the whole of each service's main method.
    public static void startOrExit(SpringApplicationBuilder application, String... arguments) {
        try {
            start(application, arguments);
        } catch (StartupException e) {
            System.err.println(e.getMessage());
            System.exit(1);
        }
    }

    /** Comes before the beans are made, because a misspelt name may be why one of them fails. */
    private static void warnOfUnknownSettings(ConfigurableApplicationContext context) {
        UnknownSettings.describe(context.getEnvironment()).forEach(LOG::warn);
    }

    private static Properties load(String name) {
        try {
            return PropertiesLoaderUtils.loadAllProperties(name);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
