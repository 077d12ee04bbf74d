package io.sluice.service.settings;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.Resource;
import org.springframework.core.io.UrlResource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * Every {@code sluice.*} setting, from Spring's configuration metadata. One file covers all the services, because
 * operators give them all the same settings, and a service must tell another's setting from a misspelt one.
 */
public final class SettingsMetadata {
    private static final String FILE = "META-INF/spring-configuration-metadata.json";

    /** Stands for the index in the name of a list's element, as in {@code sluice.go.peps[n].id}. */
    static final String INDEX = "[n]";

    /** Stands for the key in the name of a map's value, as in {@code sluice.networks.NAME.gateway}. */
    static final String KEY = "NAME";

    private SettingsMetadata() {}

    /**
     * One setting.
     *
     * @param defaultValue empty if it has none; a list's values are joined by commas
     * @param fields the names within each element, if the setting is a list or a map of objects
     */
    public record Setting(String name, String type, String defaultValue, String description, List<String> fields) {
        /** Each way in which the setting, or a part of it, is named. */
        Stream<String> names() {
            if (type.startsWith(Map.class.getName())) { // A field may be a list.
                return fields.stream()
                        .map(field -> name + "." + KEY + "." + field)
                        .flatMap(field -> Stream.of(field, field + INDEX));
            }
            if (!fields.isEmpty()) {
                return Stream.concat(Stream.of(name), fields.stream().map(field -> name + INDEX + "." + field));
            }
            return type.startsWith(List.class.getName()) ? Stream.of(name, name + INDEX) : Stream.of(name);
        }
    }

    public static List<Setting> read() {
        JsonNode metadata = ownFile();
        Map<String, List<String>> fields = new HashMap<>();
        for (JsonNode hint : metadata.path("hints")) {
            fields.put(hint.path("name").asString(), hint.path("values").findValuesAsString("value"));
        }
        return metadata.path("properties")
                .valueStream()
                .map(setting -> {
                    String name = setting.path("name").asString();
                    return new Setting(
                            name,
                            setting.path("type").asString(),
                            text(setting.path("defaultValue")),
                            setting.path("description").asString(),
                            fields.getOrDefault(name + ".keys", fields.getOrDefault(name + ".values", List.of())));
                })
                .toList();
    }

    private static String text(JsonNode value) {
        return value.isArray()
                ? value.valueStream().map(JsonNode::asString).collect(Collectors.joining(","))
                : value.asString("");
    }

    /** Spring's own jars have files of the same name, so the file is looked for where this class lies. */
    private static JsonNode ownFile() {
        Resource type =
                new ClassPathResource(SettingsMetadata.class.getSimpleName() + ".class", SettingsMetadata.class);
        String toRoot = "../".repeat(SettingsMetadata.class.getPackageName().split("\\.", -1).length);
        try (InputStream in =
                new UrlResource(type.getURL()).createRelative(toRoot + FILE).getInputStream()) {
            return JsonMapper.shared().readTree(in);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
