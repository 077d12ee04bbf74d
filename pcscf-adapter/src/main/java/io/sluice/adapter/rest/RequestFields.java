package io.sluice.adapter.rest;

import static io.sluice.adapter.negotiation.RefusedException.badRequest;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.BinaryNode;
import tools.jackson.databind.node.StringNode;

/** The fields of one request as they arrived, from its query string and its body. */
final class RequestFields {

    private static final int MAX_QUOTED = 60;
    private static final int MAX_WARNINGS = 8;

    /** The fields of all routes. A P-CSCF may send the same fields to each. */
    private static final Set<String> KEYS = Stream.of(SessionRoute.values())
            .flatMap(route -> route.fields().stream())
            .map(Field::key)
            .collect(Collectors.toUnmodifiableSet());

    private final Map<String, JsonNode> values = new HashMap<>();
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

    /** Takes a SIP body in place of the field {@code sdp}. */
    void addSipBody(byte[] body) {
        values.put(Field.SDP.key(), BinaryNode.valueOf(body));
    }

    /** The value of a field; null if it is absent or empty. */
    <T> @Nullable T parse(Field<T> field, FieldType.Context context) {
        JsonNode value = values.get(field.key());
        return value == null ? null : field.type().parser().parse(field.key(), value, context);
    }

    private void add(String name, JsonNode value) {
        if (!KEYS.contains(name)) {
            ignore(name);
        } else if (!value.isNull()) {
            JsonNode earlier = values.put(name, value);
            if (earlier != null && !FieldType.scalar(earlier).equals(FieldType.scalar(value))) {
                throw badRequest("'" + name + "' is given twice, with different values");
            }
        }
    }

    /** Warns of a field that no route takes. A name that is only nearly right is refused, since its value would be lost. */
    private void ignore(String name) {
        String plain = name.strip().replace("_", "").replace("-", "");
        for (String key : KEYS) {
            if (key.equalsIgnoreCase(plain)) {
                throw badRequest("unknown field " + quoted(name) + ": it is spelled '" + key + "'");
            }
        }
        if (warnings.size() < MAX_WARNINGS) {
            warnings.add("the unknown field " + quoted(name) + " is ignored");
        }
    }

    private static String decode(String encoded) {
        try {
            return URLDecoder.decode(encoded, UTF_8);
        } catch (IllegalArgumentException e) {
            throw badRequest("the query string has a bad % escape in " + quoted(encoded));
        }
    }
}
