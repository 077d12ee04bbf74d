package io.sluice.adapter.rest;

import static java.util.Objects.requireNonNull;

import io.sluice.adapter.explain.OneOf;
import io.sluice.session.Labels;
import io.sluice.session.SessionEvent;
import io.swagger.v3.core.converter.ModelConverters;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.media.StringSchema;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;

/**
 * Describes the records that responses are made of. A component is required unless it is {@link Nullable}, and one marked
 * {@link OneOf} is an enum.
 */
public final class ResponseSchemas {
    private ResponseSchemas() {}

    /** Adds the schema of a record, and of every record within it. */
    public static void add(OpenAPI api, Class<?> view) {
        ModelConverters.getInstance(true).readAll(view).forEach(api::schema);
        refine(api, view);
    }

    private static void refine(OpenAPI api, Type type) {
        Class<?> raw = ResolvableType.forType(type).toClass();
        StringBuilder name = new StringBuilder(raw.getSimpleName());
        if (type instanceof ParameterizedType generic) { // Finding<Long> has the schema FindingLong.
            for (Type argument : generic.getActualTypeArguments()) {
                refine(api, argument);
                name.append(ResolvableType.forType(argument).toClass().getSimpleName());
            }
        }
        if (!raw.isRecord()) {
            return;
        }
        Schema<?> schema = requireNonNull(api.getComponents().getSchemas().get(name.toString()));
        List<String> required = new ArrayList<>();
        for (RecordComponent component : raw.getRecordComponents()) {
            if (!component.getAnnotatedType().isAnnotationPresent(Nullable.class)) {
                required.add(component.getName());
            }
            OneOf choices = component.getAnnotation(OneOf.class);
            if (choices != null) {
                schema.addProperty(component.getName(), new StringSchema()._enum(words(choices)));
            }
            refine(api, component.getGenericType());
        }
        schema.setRequired(required);
    }

    private static List<String> words(OneOf choices) {
        Stream<String> labels = Stream.of(choices.value())
                .flatMap(type -> Stream.of(type.getEnumConstants()))
                .filter(constant -> constant != SessionEvent.Type.UNKNOWN) // It goes out under its own label.
                .map(Labels::of);
        return Stream.concat(labels, Stream.of(choices.words())).toList();
    }
}
