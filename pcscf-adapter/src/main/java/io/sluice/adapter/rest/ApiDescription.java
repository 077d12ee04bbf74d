package io.sluice.adapter.rest;

import io.sluice.adapter.explain.Explanation;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.PathItem;
import io.swagger.v3.oas.models.info.Info;
import io.swagger.v3.oas.models.media.ArraySchema;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.media.ObjectSchema;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.media.StringSchema;
import io.swagger.v3.oas.models.parameters.Parameter;
import io.swagger.v3.oas.models.parameters.PathParameter;
import io.swagger.v3.oas.models.parameters.QueryParameter;
import io.swagger.v3.oas.models.parameters.RequestBody;
import io.swagger.v3.oas.models.responses.ApiResponse;
import io.swagger.v3.oas.models.responses.ApiResponses;
import io.swagger.v3.oas.models.security.SecurityRequirement;
import io.swagger.v3.oas.models.security.SecurityScheme;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.customizers.OpenApiCustomizer;

/** Describes the session routes at {@code /v3/api-docs}, from their declarations in {@link SessionRoute}. */
final class ApiDescription implements OpenApiCustomizer {
    private static final String JSON = "application/json";
    private static final String KEY = "apiKey";

    /** An RFC 9457 problem; {@code line} comes with unusable SDP. */
    record Problem(
            String title,
            int status,
            String detail,
            String code,
            @Nullable String instance,
            @Nullable Integer line) {}

    @Override
    public void customise(OpenAPI api) {
        api.info(new Info()
                .title("Sluice")
                .version("v1")
                .description("What a P-CSCF tells the policy decision function of 3GPP TS 29.207"));
        api.schemaRequirement(
                KEY,
                new SecurityScheme()
                        .type(SecurityScheme.Type.HTTP)
                        .scheme("bearer")
                        .description("One of sluice.api.keys, where that is set"));
        // The empty requirement makes the key optional.
        api.addSecurityItem(new SecurityRequirement().addList(KEY)).addSecurityItem(new SecurityRequirement());
        ResponseSchemas.add(api, EndedSessionsController.EndedSessions.class);
        for (SessionRoute route : SessionRoute.values()) {
            Parameter id = new PathParameter()
                    .name("id")
                    .description("The P-CSCF's name for the session")
                    .schema(new StringSchema()
                            .pattern("^[A-Za-z0-9" + SessionController.ID_MARKS + "]{1," + SessionController.MAX_ID
                                    + "}$"));
            PathItem item = new PathItem().addParametersItem(id);
            String path = SessionController.SESSIONS + "{id}";
            if (route == SessionRoute.GET) {
                api.path(
                        path,
                        item.get(describe(api, route))
                                .delete(describe(api, SessionRoute.RELEASE)
                                        .operationId("delete")
                                        .requestBody(null)));
            } else {
                item.operation(
                        route.isRead() ? PathItem.HttpMethod.GET : PathItem.HttpMethod.POST, describe(api, route));
                api.path(path + "/" + route.label(), item);
            }
        }
    }

    private static io.swagger.v3.oas.models.Operation describe(OpenAPI api, SessionRoute route) {
        var described = new io.swagger.v3.oas.models.Operation()
                .operationId(route.label())
                .summary(route.summary())
                .addTagsItem("sessions")
                .responses(responses(api, route));
        List<Field<?>> fields = route.fields();
        if (fields.isEmpty()) {
            return described;
        }
        ObjectSchema object = new ObjectSchema();
        for (Field<?> field : fields) {
            object.addProperty(field.key(), field.type().schema().get().description(field.description()));
            if (route.requires(field)) {
                object.addRequiredItem(field.key());
            }
            if (!field.equals(Field.SDP)) {
                Schema<?> json = field.type().schema().get();
                Schema<?> text = json instanceof ArraySchema ? new StringSchema() : json;
                described.addParametersItem(new QueryParameter()
                        .name(field.key())
                        .description("In place of the JSON field")
                        .schema(text));
            }
        }

        Content content = new Content().addMediaType(JSON, new MediaType().schema(object));
        if (route.takesSdp()) {
            for (String type : List.of("application/sdp", "multipart/*")) {
                content.addMediaType(type, new MediaType().schema(new StringSchema()));
            }
        }
        return described.requestBody(
                new RequestBody().content(content).required(fields.stream().anyMatch(route::requires)));
    }

    private static ApiResponses responses(OpenAPI api, SessionRoute route) {
        ApiResponses responses = new ApiResponses();
        if (route.endsSession()) {
            responses.addApiResponse("204", new ApiResponse().description("Done, or the session is unknown"));
        } else {
            Class<?> view = switch (route) {
                case EVENTS -> EventView.Events.class;
                case EXPLAIN -> Explanation.class;
                default -> SessionView.class;
            };
            responses.addApiResponse("200", response(api, "Done", JSON, view));
        }
        if (route == SessionRoute.OFFER || route == SessionRoute.INVITE) {
            responses.addApiResponse("201", response(api, "A new session, with a new token", JSON, SessionView.class));
        }
        String problems =
                "400 bad request, 403 not admitted, 404 unknown session, 409 wrong state, 413 too large, 422 unusable SDP, 503 try again";
        return responses.addApiResponse("default", response(api, problems, "application/problem+json", Problem.class));
    }

    private static ApiResponse response(OpenAPI api, String description, String type, Class<?> view) {
        ResponseSchemas.add(api, view);
        Schema<?> reference = new Schema<>().$ref(view.getSimpleName());
        return new ApiResponse()
                .description(description)
                .content(new Content().addMediaType(type, new MediaType().schema(reference)));
    }
}
