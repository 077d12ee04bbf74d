package io.sluice.adapter.rest;

import static io.sluice.adapter.negotiation.RefusedException.badRequest;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.sluice.session.Labels;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.StringNode;

/**
 * The fields of one request. A SIP proxy's script has only strings, and leaves empty those it has no value for: so a
 * number or a boolean may be in quotes, and an empty string counts as no value.
 */
final class RequestFields {
    private static final int MAX_TEXT = 1024;
    private static final int MAX_QUOTED = 60;
    private static final int MAX_WARNINGS = 8;

    private final Map<Field, JsonNode> values = new EnumMap<>(Field.class);
    private final List<String> warnings = new ArrayList<>();

    static String quoted(String text) {
        return "'" + (text.length() > MAX_QUOTED ? text.substring(0, MAX_QUOTED) + "..." : text) + "'";
    }

    void addQuery(String query) {
        for (String parameter : query.split("&", -1)) {
            int equals = parameter.indexOf('=');
            if (equals > 0) {
                String name = decode(parameter.substring(0, equals));
                String value = parameter.substring(equals + 1);
                // A SIP tag can hold a plus sign and cannot hold a space.
                add(
                        name,
                        StringNode.valueOf(
                                decode(name.equals(Field.DIALOG.key()) ? value.replace("+", "%2B") : value)));
            } else if (!parameter.isEmpty()) {
                throw badRequest("the query parameter " + quoted(parameter) + " is not name=value");
            }
        }
    }

    void addJson(String body) {
        JsonNode object = Json.read(body, "the body");
        if (!object.isObject()) {
            throw badRequest("the body must be a JSON object");
        }
        object.properties().forEach(property -> add(property.getKey(), property.getValue()));
    }

    List<String> warnings() {
        return warnings;
    }

    boolean has(Field field) {
        return values.containsKey(field);
    }

    /** The SDP, whose lines must keep their numbers. */
    byte[] sdp() {
        JsonNode value = present(Field.SDP, values.get(Field.SDP));
        if (!value.isString()) {
            throw badRequest("'sdp' must be a string");
        }
        return value.stringValue().getBytes(UTF_8);
    }

    @Nullable
    String text(Field field) {
        JsonNode value = values.get(field);
        if (value == null) {
            return null;
        }
        if (!value.isString() && !value.isIntegralNumber()) {
            throw badRequest("'" + field.key() + "' must be a string");
        }
        String text = value.asString().strip();
        if (text.length() > MAX_TEXT) {
            throw badRequest("'" + field.key() + "' is longer than " + MAX_TEXT + " characters");
        }
        return text.isEmpty() ? null : text;
    }

    <E extends Enum<E>> @Nullable E choice(Field field, E[] choices) {
        String text = text(field);
        if (text == null) {
            return null;
        }
        for (E choice : choices) {
            if (choice.name().equalsIgnoreCase(text)) {
                return choice;
            }
        }
        String words = Stream.of(choices).map(Labels::of).collect(Collectors.joining(" or "));
        throw badRequest("'" + field.key() + "' must be " + words + ", not " + quoted(text));
    }

    @Nullable
    Boolean flag(Field field) {
        JsonNode value = values.get(field);
        String text = value == null ? "" : scalar(value).toLowerCase(Locale.ROOT);
        return switch (text) {
            case "" -> null;
            case "true", "false" -> Boolean.valueOf(text);
            default -> throw badRequest("'" + field.key() + "' must be true or false, not " + quoted(text));
        };
    }

    @Nullable
    Integer component(int most) {
        JsonNode value = values.get(Field.COMPONENT);
        return value == null || scalar(value).isEmpty() ? null : componentNumber(Field.COMPONENT, value, most);
    }

    @Nullable
    List<List<Integer>> groups(int most) {
        JsonNode value = values.get(Field.GROUPS);
        if (value == null || (value.isString() && value.stringValue().isBlank())) {
            return null;
        }
        List<List<Integer>> groups = new ArrayList<>();
        Set<Integer> seen = new HashSet<>();
        for (JsonNode group : array(value.isString() ? Json.read(value.stringValue(), "'groups'") : value)) {
            List<Integer> numbers = new ArrayList<>();
            for (JsonNode member : array(group)) {
                int number = componentNumber(Field.GROUPS, member, most);
                if (!seen.add(number)) {
                    throw badRequest("'groups' names component " + number + " twice");
                }
                numbers.add(number);
            }
            if (!numbers.isEmpty()) {
                groups.add(List.copyOf(numbers));
            }
        }
        return List.copyOf(groups);
    }

    static <T> T present(Field field, @Nullable T value) {
        if (value == null) {
            throw badRequest("'" + field.key() + "' is missing");
        }
        return value;
    }

    private void add(String name, JsonNode value) {
        Field field = Field.named(name);
        if (field == null) {
            if (warnings.size() < MAX_WARNINGS) {
                warnings.add("the unknown field " + quoted(name) + " is ignored");
            }
        } else if (!value.isNull()) {
            JsonNode earlier = values.put(field, value);
            if (earlier != null && !scalar(earlier).equals(scalar(value))) {
                throw badRequest("'" + name + "' is given twice, with different values");
            }
        }
    }

    /** Languages with one number type write 1 as 1.0. */
    private static int componentNumber(Field field, JsonNode value, int most) {
        String text = scalar(value);
        int number = text.matches("[0-9]{1,5}(\\.0+)?") ? (int) Double.parseDouble(text) : 0;
        if (number < 1 || number > most) {
            throw badRequest(
                    "'" + field.key() + "' takes component numbers from 1 to " + most + ", not " + quoted(text));
        }
        return number;
    }

    private static JsonNode array(JsonNode value) {
        if (!value.isArray()) {
            throw badRequest("'groups' must be a list of lists of component numbers, such as [[1],[2,3]]");
        }
        return value;
    }

    private static String scalar(JsonNode value) {
        return value.isString() ? value.stringValue().strip() : value.toString();
    }

    private static String decode(String encoded) {
        try {
            return URLDecoder.decode(encoded, UTF_8);
        } catch (IllegalArgumentException e) {
            throw badRequest("the query string has a bad % escape in " + quoted(encoded));
        }
    }
}
