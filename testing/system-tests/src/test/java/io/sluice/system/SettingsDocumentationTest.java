package io.sluice.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.sluice.adapter.policy.PolicySettings;
import io.sluice.service.settings.SettingsMetadata;
import io.sluice.service.settings.SettingsMetadata.Setting;
import io.sluice.session.Labels;
import io.sluice.testing.Checkout;
import java.io.IOException;
import java.lang.reflect.Parameter;
import java.lang.reflect.ParameterizedType;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DataObjectPropertyName;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.context.properties.bind.Name;

/** The code, Spring's metadata and the manual's tables have the same settings, with the same defaults. */
class SettingsDocumentationTest {
    private static final Pattern ROW = Pattern.compile("(?m)^\\| `(sluice\\.[^`]+)` \\|(?: `([^`]+)`)? \\| (.+) \\|$");

    private final List<Setting> metadata = SettingsMetadata.read();

    @Test
    void theManualHasEachSettingOnceWithItsDefault() throws IOException {
        List<MatchResult> rows = ROW.matcher(Files.readString(Checkout.file("docs/configuration.md")))
                .results()
                .toList();

        assertThat(rows)
                .map(row -> row.group(1) + "=" + Objects.requireNonNullElse(row.group(2), ""))
                .containsExactlyInAnyOrderElementsOf(metadata.stream()
                        .map(setting -> setting.name() + "=" + setting.defaultValue())
                        .toList());
    }

    @Test
    void theMetadataHasEachSettingThatTheCodeReadsWithItsDefault() {
        Set<String> inCode = new HashSet<>(settingsReadByName());
        new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests()).importPackages("io.sluice").stream()
                        .filter(type -> type.isAnnotatedWith(ConfigurationProperties.class))
                        .forEach(type -> addSettings(
                                type.getAnnotationOfType(ConfigurationProperties.class)
                                        .value(),
                                type.reflect(),
                                inCode));

        assertThat(metadata)
                .map(setting -> describe(setting.name(), setting.defaultValue(), setting.fields()))
                .containsExactlyInAnyOrderElementsOf(inCode);
    }

    /** Adds the components of a settings record, and of the records within it. */
    private static void addSettings(String prefix, Class<?> record, Set<String> settings) {
        for (Parameter parameter : components(record)) {
            String name = prefix + "." + dashed(parameter);
            DefaultValue given = parameter.getAnnotation(DefaultValue.class);
            if (parameter.getType().isRecord()) {
                addSettings(name, parameter.getType(), settings);
            } else {
                settings.add(describe(
                        name, given == null ? "" : String.join(",", given.value()), fieldsOfElements(parameter)));
            }
        }
    }

    private static List<String> fieldsOfElements(Parameter parameter) {
        return parameter.getParameterizedType() instanceof ParameterizedType list
                        && list.getActualTypeArguments()[list.getActualTypeArguments().length - 1]
                                instanceof Class<?> element
                        && element.isRecord()
                ? Stream.of(components(element))
                        .map(SettingsDocumentationTest::dashed)
                        .toList()
                : List.of();
    }

    private static Parameter[] components(Class<?> record) {
        return record.getDeclaredConstructors()[0].getParameters();
    }

    private static String dashed(Parameter parameter) {
        Name name = parameter.getAnnotation(Name.class);
        return name == null ? DataObjectPropertyName.toDashedForm(parameter.getName()) : name.value();
    }

    /** The settings that no record holds. */
    private static List<String> settingsReadByName() {
        PolicySettings policy = PolicySettings.DEFAULT;
        List<String> settings = new ArrayList<>(List.of(
                describe("sluice.qos.classes.streaming", policy.streamingClass(), List.of()),
                describe("sluice.gates.early-media", Labels.of(policy.earlyMedia()), List.of()),
                describe("sluice.gates.ipv6-source", Labels.of(policy.ipv6Source()), List.of())));
        policy.defaultRates()
                .entries()
                .forEach((media, rate) ->
                        settings.add(describe("sluice.qos.default-rate." + media.word(), rate, List.of())));
        policy.classes()
                .entries()
                .forEach((media, qos) -> settings.add(describe("sluice.qos.classes." + media.word(), qos, List.of())));
        return settings;
    }

    private static String describe(String name, Object defaultValue, List<String> fields) {
        return name + "=" + defaultValue + " " + fields;
    }
}
