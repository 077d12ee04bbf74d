package io.sluice.service.settings;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/** Finds the {@code sluice.*} names that no service reads. Spring would ignore them without a word. */
public final class UnknownSettings {
    private static final Pattern OURS = Pattern.compile("(?is)sluice[._].*");

    /** The credentials of {@code demo} and {@code bench}, which are options and not settings. */
    private static final Pattern CLIENT_VARIABLE = Pattern.compile("SLUICE_CLIENT_.*");

    private static final int LONGEST_NAME_SHOWN = 200;

    private final List<String> known = SettingsMetadata.read().stream()
            .flatMap(SettingsMetadata.Setting::names)
            .toList();
    private final List<EnumerablePropertySource<?>> sources = new ArrayList<>();

    private UnknownSettings(ConfigurableEnvironment environment) {
        for (PropertySource<?> source : environment.getPropertySources()) {
            if (source instanceof EnumerablePropertySource<?> listed) {
                sources.add(listed);
            }
        }
    }

    /** One sentence for each unknown name, with the nearest real one. */
    public static List<String> describe(ConfigurableEnvironment environment) {
        return new UnknownSettings(environment).sentences();
    }

    private List<String> sentences() {
        return sources.stream()
                .flatMap(source -> Stream.of(source.getPropertyNames())
                        .filter(name -> OURS.matcher(name).matches()
                                && !CLIENT_VARIABLE.matcher(name).matches())
                        .filter(name -> !isKnown(name, source) && !fillsPlaceholder(name)))
                .distinct()
                .map(name -> "The setting " + shown(name) + " is unknown, and has no effect. The nearest one is "
                        + nearest(name) + ".")
                .toList();
    }

    private boolean isKnown(String name, PropertySource<?> source) {
        boolean variable = source instanceof SystemEnvironmentPropertySource && !name.contains(".");
        String given = uniform(name, variable ? '_' : '.');
        boolean empty = "".equals(source.getProperty(name));
        for (String candidate : known) {
            String real = uniform(withKeyOf(given, candidate), '.');
            // A variable may have an underscore for each dash. An empty YAML section sets nothing.
            if (given.equals(real)
                    || (variable
                            && given.equals(uniform(withKeyOf(given, candidate).replace('-', '.'), '.')))
                    || (empty && real.startsWith(given + "."))) {
                return true;
            }
        }
        return false;
    }

    /** A setting within a map, with the key that the given name has in that place. */
    private static String withKeyOf(String given, String candidate) {
        int at = candidate.indexOf(SettingsMetadata.KEY);
        return at < 0 || given.length() <= at
                ? candidate
                : candidate.replace(SettingsMetadata.KEY, given.substring(at).split("\\.", -1)[0]);
    }

    /** A name such as {@code SLUICE_GGSN1_SECRET} is in use if another setting's value refers to it. */
    private boolean fillsPlaceholder(String name) {
        return sources.stream()
                .anyMatch(source -> Stream.of(source.getPropertyNames())
                        .map(other -> String.valueOf(source.getProperty(other)))
                        .anyMatch(value -> value.contains("${" + name + "}") || value.contains("${" + name + ":")));
    }

    /** The name as Spring compares it: in lower case, without dashes, and here with {@code n} for every index. */
    private static String uniform(String name, char separator) {
        ConfigurationPropertyName parsed = ConfigurationPropertyName.adapt(name, separator);
        return IntStream.range(0, parsed.getNumberOfElements())
                .mapToObj(i -> parsed.getElement(i, ConfigurationPropertyName.Form.UNIFORM)
                        .replaceAll("^\\d+$", "n"))
                .collect(Collectors.joining("."));
    }

    private String nearest(String name) {
        String given = letters(shown(name));
        return Collections.min(known, Comparator.comparingInt(real -> editDistance(given, letters(real))))
                .replaceAll("\\[n]$", "");
    }

    private static String letters(String name) {
        return name.toLowerCase(Locale.ROOT).replace(SettingsMetadata.INDEX, "").replaceAll("[^a-z]", "");
    }

    private static String shown(String name) {
        return name.substring(0, Math.min(name.length(), LONGEST_NAME_SHOWN)).replaceAll("[^!-~]", "?");
    }

    /** The Levenshtein distance. */
    private static int editDistance(String a, String b) {
        int[] row = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= b.length(); j++) {
                int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, 1 + Math.min(row[j], row[j - 1]));
            }
        }
        return row[b.length()];
    }
}
