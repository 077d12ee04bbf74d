package io.sluice.service.launch;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Properties;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.io.support.PropertiesLoaderUtils;

/** Starts a Spring application on Sluice's defaults. */
public final class Launcher {
    private Launcher() {}

    /**
     * A builder with the shared defaults.
     *
     * @param moreDefaults names of further property files on the class path, each overriding those before it
     */
    public static SpringApplicationBuilder application(Class<?> source, String... moreDefaults) {
        SpringApplicationBuilder builder =
                new SpringApplicationBuilder(source).properties(load("sluice-defaults.properties"));
        for (String name : moreDefaults) {
            builder.properties(load(name));
        }
        return builder;
    }

    /** Starts the application, or throws a {@link StartupException} that says why not. */
    public static ConfigurableApplicationContext start(SpringApplicationBuilder application, String... arguments) {
        try {
            return application.run(arguments);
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

    private static Properties load(String name) {
        try {
            return PropertiesLoaderUtils.loadAllProperties(name);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
