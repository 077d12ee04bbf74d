package io.sluice.service.launch;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.util.Locale;
import java.util.stream.Stream;
import org.springframework.boot.context.config.ConfigDataResourceNotFoundException;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.boot.web.server.PortInUseException;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.convert.ConversionFailedException;

/** Says why a start failed, in one sentence. Spring's own analyzers write a report of several paragraphs. */
public final class StartupFailureAnalyzer extends AbstractFailureAnalyzer<Throwable> {
    private static final String SETTINGS_FILE_NAMES =
            "The name of a settings file must end in .yaml, .yml or .properties, in small letters.";

    private StartupFailureAnalyzer() {}

    public static String describe(Throwable failure) {
        return requireNonNull(new StartupFailureAnalyzer().analyze(failure)).getDescription();
    }

    @Override
    protected FailureAnalysis analyze(Throwable failure, Throwable cause) {
        return new FailureAnalysis(sentence(failure), null, cause);
    }

    private String sentence(Throwable failure) {
        StartupException refusal = findCause(failure, StartupException.class);
        if (refusal != null) {
            return String.valueOf(refusal.getMessage());
        }
        ConfigDataResourceNotFoundException missing = findCause(failure, ConfigDataResourceNotFoundException.class);
        if (missing != null) {
            String file = String.valueOf(missing.getLocation());
            // Spring accepts an extension in capitals, and then looks for the file with a small one.
            return file.matches(".*\\.[a-z]*[A-Z][A-Za-z]*")
                    ? SETTINGS_FILE_NAMES
                    : "The settings file " + file + " does not exist.";
        }
        if (String.valueOf(NestedExceptionUtils.getMostSpecificCause(failure).getMessage())
                .startsWith("File extension is not known")) {
            return SETTINGS_FILE_NAMES;
        }
        PortInUseException inUse = findCause(failure, PortInUseException.class);
        if (inUse != null) {
            return "Port " + inUse.getPort()
                    + " is already in use: free it, or set server.port or management.server.port.";
        }
        String why = String.valueOf(
                        NestedExceptionUtils.getMostSpecificCause(failure).getMessage())
                .lines()
                .findFirst()
                .orElse("");
        ConversionFailedException conversion = findCause(failure, ConversionFailedException.class);
        if (conversion != null && conversion.getTargetType().getType().isEnum()) {
            why = conversion.getValue() + " is not one of "
                    + choices(conversion.getTargetType().getType()) + ".";
        }
        BindException setting = findCause(failure, BindException.class);
        return setting == null
                ? "Sluice cannot start: " + why
                : "The setting " + setting.getName() + " is not usable: " + why;
    }

    /** An enum's constants as they are written in settings. */
    private static String choices(Class<?> type) {
        return Stream.of(type.getEnumConstants())
                .map(constant ->
                        ((Enum<?>) constant).name().toLowerCase(Locale.ROOT).replace('_', '-'))
                .collect(joining(", "));
    }
}
