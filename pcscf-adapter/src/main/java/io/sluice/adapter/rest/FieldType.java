package io.sluice.adapter.rest;

import static io.sluice.adapter.negotiation.RefusedException.badRequest;
import static io.sluice.adapter.rest.RequestFields.quoted;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.sluice.adapter.negotiation.EarlyMedia;
import io.sluice.adapter.negotiation.ExchangeLabel;
import io.sluice.adapter.sdp.IpAddresses;
import io.sluice.adapter.sdp.Sdp;
import io.sluice.adapter.sdp.SdpReader;
import io.sluice.session.Labels;
import io.swagger.v3.oas.models.media.ArraySchema;
import io.swagger.v3.oas.models.media.BooleanSchema;
import io.swagger.v3.oas.models.media.IntegerSchema;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.media.StringSchema;
import java.net.InetAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * How the value of a field is read, and how OpenAPI describes it. A SIP proxy's script has only strings, and leaves empty
 * those that it has no value for. So a number or a boolean may be in quotes, and an empty string counts as no value.
 */
record FieldType<T>(Supplier<Schema<?>> schema, Parser<T> parser) {
    static final FieldType<String> TEXT = new FieldType<>(StringSchema::new, (key, value, context) -> text(key, value));
    static final FieldType<Boolean> FLAG =
            new FieldType<>(BooleanSchema::new, (key, value, context) -> flag(key, value));
    static final FieldType<Sdp> SDP = new FieldType<>(StringSchema::new, FieldType::sdp);

    static final FieldType<Integer> COMPONENT = new FieldType<>(
            IntegerSchema::new,
            (key, value, context) -> scalar(value).isEmpty() ? null : component(key, value, context));

    static final FieldType<List<List<Integer>>> GROUPS = new FieldType<>(
            () -> new ArraySchema().items(new ArraySchema().items(new IntegerSchema())), FieldType::groups);

    /** Here an empty string is a value, since the header may be present with none (RFC 5009 9). */
    static final FieldType<EarlyMedia> EARLY_MEDIA = new FieldType<>(
            StringSchema::new,
            (key, value, context) -> EarlyMedia.parse(Objects.requireNonNullElse(text(key, value), "")));

    static final FieldType<ExchangeLabel> EXCHANGE = new FieldType<>(StringSchema::new, (key, value, context) -> {
        String label = text(key, value);
        return label == null ? null : ExchangeLabel.of(label);
    });

    static final FieldType<InetAddress> ADDRESS =
            new FieldType<>(StringSchema::new, (key, value, context) -> address(key, value));

    static final FieldType<String> NAME = new FieldType<>(StringSchema::new, (key, value, context) -> {
        String text = text(key, value);
        return text == null ? null : name(key, text);
    });

    static final FieldType<Duration> SECONDS =
            new FieldType<>(IntegerSchema::new, (key, value, context) -> seconds(key, scalar(value)));

    private static final int MAX_TEXT = 1024;
    private static final Pattern A_NAME = Pattern.compile("[A-Za-z0-9._-]{1,64}");
    private static final Pattern A_COUNT = Pattern.compile("[1-9][0-9]{0,5}");

    /** Reads a value, or throws a refusal that names the field. Returns null for an empty value. */
    @FunctionalInterface
    interface Parser<T> {
        @Nullable
        T parse(String key, JsonNode value, Context context);
    }

    /** What parsers need of the settings. */
    record Context(SdpReader sdpReader, int maxComponents) {}

    static <E extends Enum<E>> FieldType<E> choice(E[] choices) {
        List<String> labels = Stream.of(choices).map(Labels::of).toList();
        return new FieldType<>(() -> new StringSchema()._enum(labels), (key, value, context) -> {
            String text = text(key, value);
            if (text == null) {
                return null;
            }
            for (E choice : choices) {
                if (choice.name().equalsIgnoreCase(text)) {
                    return choice;
                }
            }
            throw badRequest("'" + key + "' must be " + String.join(" or ", labels) + ", not " + quoted(text));
        });
    }

    /** The value as text, whether or not it came in quotes. */
    static String scalar(JsonNode value) {
        return value.isString() ? value.stringValue().strip() : value.toString();
    }

    /** A name becomes part of a key in Redis, so it is kept plain. */
    static String name(String key, String text) {
        if (!A_NAME.matcher(text).matches()) {
            throw badRequest("'" + key + "' must be 1 to 64 of A-Z a-z 0-9 ._-, not " + quoted(text));
        }
        return text;
    }

    private static @Nullable Duration seconds(String key, String text) {
        if (!text.isEmpty() && !A_COUNT.matcher(text).matches()) {
            throw badRequest("'" + key + "' must be 1 to 999999 seconds, not " + quoted(text));
        }
        return text.isEmpty() ? null : Duration.ofSeconds(Long.parseLong(text));
    }

    private static @Nullable String text(String key, JsonNode value) {
        if (!value.isString() && !value.isIntegralNumber()) {
            throw badRequest("'" + key + "' must be a string");
        }
        String text = value.asString().strip();
        if (text.length() > MAX_TEXT) {
            throw badRequest("'" + key + "' is longer than " + MAX_TEXT + " characters");
        }
        return text.isEmpty() ? null : text;
    }

    /** An IPv6 address may be in brackets, as SIP writes it. */
    private static @Nullable InetAddress address(String key, JsonNode value) {
        String text = text(key, value);
        InetAddress address = text == null ? null : IpAddresses.parse(text);
        if (text != null && (address == null || address.isAnyLocalAddress() || address.isMulticastAddress())) {
            throw badRequest("'" + key + "' must be the IPv4 or IPv6 address of a host, not " + quoted(text));
        }
        return address;
    }

    private static @Nullable Boolean flag(String key, JsonNode value) {
        String text = scalar(value).toLowerCase(Locale.ROOT);
        return switch (text) {
            case "" -> null;
            case "true", "false" -> Boolean.valueOf(text);
            default -> throw badRequest("'" + key + "' must be true or false, not " + quoted(text));
        };
    }

    /** A binary value is a whole SIP body. Text is not stripped, since its lines must keep their numbers. */
    private static Sdp sdp(String key, JsonNode value, Context context) {
        if (!value.isString() && !value.isBinary()) {
            throw badRequest("'" + key + "' must be a string");
        }
        return context.sdpReader()
                .read(
                        value.isBinary()
                                ? value.binaryValue()
                                : value.stringValue().getBytes(UTF_8));
    }

    /** Languages with one number type write 1 as 1.0. */
    private static int component(String key, JsonNode value, Context context) {
        String text = scalar(value);
        int number = text.matches("[0-9]{1,5}(\\.0+)?") ? (int) Double.parseDouble(text) : 0;
        if (number < 1 || number > context.maxComponents()) {
            throw badRequest("'" + key + "' takes component numbers from 1 to " + context.maxComponents() + ", not "
                    + quoted(text));
        }
        return number;
    }

    private static @Nullable List<List<Integer>> groups(String key, JsonNode value, Context context) {
        if (value.isString() && value.stringValue().isBlank()) {
            return null;
        }
        List<List<Integer>> groups = new ArrayList<>();
        Set<Integer> seen = new HashSet<>();
        for (JsonNode group : array(key, value.isString() ? Json.read(value.stringValue(), "'" + key + "'") : value)) {
            List<Integer> numbers = new ArrayList<>();
            for (JsonNode member : array(key, group)) {
                int number = component(key, member, context);
                if (!seen.add(number)) {
                    throw badRequest("'" + key + "' names component " + number + " twice");
                }
                numbers.add(number);
            }
            if (!numbers.isEmpty()) {
                groups.add(List.copyOf(numbers));
            }
        }
        return List.copyOf(groups);
    }

    private static JsonNode array(String key, JsonNode value) {
        if (!value.isArray()) {
            throw badRequest("'" + key + "' must be a list of lists of component numbers, such as [[1],[2,3]]");
        }
        return value;
    }
}
