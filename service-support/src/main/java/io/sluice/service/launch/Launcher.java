package io.sluice.service.launch;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Properties;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.web.server.PortInUseException;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.NestedExceptionUtils;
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
            throw new StartupException(sentence(e), e);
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

    /** Why a start failed, for the operator. */
    public static String sentence(Throwable failure) {
        String setting = null;
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof StartupException) {
                return String.valueOf(cause.getMessage());
            }
            if (cause instanceof PortInUseException inUse) {
                return "Port " + inUse.getPort()
                        + " is already in use: free it, or set server.port or management.server.port.";
            }
            if (cause instanceof BindException bind) {
                setting = bind.getName().toString();
            }
        }
        String why = String.valueOf(
                        NestedExceptionUtils.getMostSpecificCause(failure).getMessage())
                .lines()
                .findFirst()
                .orElse("");
        return setting == null ? "Sluice cannot start: " + why : "The setting " + setting + " is not usable: " + why;
    }

    private static Properties load(String name) {
        try {
            return PropertiesLoaderUtils.loadAllProperties(name);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
