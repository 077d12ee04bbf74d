package io.sluice.adapter.rest;

import static io.sluice.adapter.rest.Field.CALL_ID;
import static io.sluice.adapter.rest.Field.CLOSED;
import static io.sluice.adapter.rest.Field.COMPONENT;
import static io.sluice.adapter.rest.Field.DIALOG;
import static io.sluice.adapter.rest.Field.DIRECTION;
import static io.sluice.adapter.rest.Field.EXCHANGE;
import static io.sluice.adapter.rest.Field.FROM;
import static io.sluice.adapter.rest.Field.GROUPS;
import static io.sluice.adapter.rest.Field.ICID;
import static io.sluice.adapter.rest.Field.PROVISIONAL;
import static io.sluice.adapter.rest.Field.SDP;
import static io.sluice.adapter.rest.Field.SIDE;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.sluice.adapter.call.PcscfRequest;
import io.sluice.adapter.negotiation.EarlyMedia;
import io.sluice.adapter.negotiation.GateOverrides;
import io.sluice.adapter.negotiation.RefusedException;
import io.sluice.session.Labels;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The routes of a session. A write declares its fields here, once: they are read and validated from this declaration, and
 * OpenAPI describes them from it. The label is the last segment of the path, and the operation's name in metrics.
 */
@SuppressWarnings("ImmutableEnumChecker") // The lists are unmodifiable, and the functions keep no state.
enum SessionRoute {
    OFFER(
            "An SDP offer; the first creates the session",
            required(FROM, SDP),
            optional(
                    DIALOG,
                    ICID,
                    CALL_ID,
                    SIDE,
                    GROUPS,
                    EXCHANGE,
                    Field.UE,
                    Field.EMERGENCY,
                    Field.IN_RESPONSE,
                    Field.CALLER,
                    Field.CALLEE,
                    Field.PROXY,
                    Field.RING_TIMEOUT,
                    Field.BASE64),
            values -> new PcscfRequest.Offer(
                    values.get(FROM),
                    values.get(SDP),
                    values.find(DIALOG),
                    values.find(ICID),
                    values.find(CALL_ID),
                    values.find(SIDE),
                    values.find(GROUPS),
                    values.find(EXCHANGE),
                    values.find(Field.UE),
                    details(values, values.isTrue(Field.IN_RESPONSE)))),
    INVITE(
            "An initial INVITE with no SDP; it creates the session",
            required(SIDE),
            optional(
                    ICID,
                    CALL_ID,
                    Field.UE,
                    Field.EMERGENCY,
                    Field.CALLER,
                    Field.CALLEE,
                    Field.PROXY,
                    Field.RING_TIMEOUT),
            values -> new PcscfRequest.Invite(
                    values.get(SIDE),
                    values.find(ICID),
                    values.find(CALL_ID),
                    values.find(Field.UE),
                    details(values, false))),
    ANSWER(
            "An SDP answer",
            required(FROM, SDP),
            optional(
                    DIALOG,
                    ICID,
                    GROUPS,
                    Field.EARLY_MEDIA,
                    PROVISIONAL,
                    Field.CONFIRM,
                    EXCHANGE,
                    Field.UE,
                    Field.BASE64),
            SessionRoute::answer),
    EARLY_MEDIA(
            "A P-Early-Media header that came with no SDP",
            required(Field.EARLY_MEDIA),
            optional(DIALOG),
            values -> new PcscfRequest.AllowEarlyMedia(values.find(DIALOG), values.get(Field.EARLY_MEDIA))),
    CONFIRM(
            "A 2xx to an INVITE",
            required(),
            optional(DIALOG, EXCHANGE),
            values -> new PcscfRequest.Confirm(values.find(DIALOG), values.find(EXCHANGE))),
    ROLLBACK(
            "An offer was rejected",
            required(),
            optional(DIALOG, FROM, EXCHANGE),
            values -> new PcscfRequest.Rollback(values.find(DIALOG), values.find(FROM), values.find(EXCHANGE))),
    END_DIALOG(
            "An early dialog has ended",
            required(DIALOG),
            optional(),
            values -> new PcscfRequest.EndDialog(values.get(DIALOG))),
    REFRESH("A session refresh with no SDP", required(), optional(), values -> new PcscfRequest.Refresh()),
    GATES(
            "An operator closes gates, or lifts that",
            required(CLOSED),
            optional(COMPONENT, DIRECTION),
            values -> new PcscfRequest.OverrideGates(
                    new GateOverrides.Change(values.get(CLOSED), values.find(COMPONENT), values.find(DIRECTION)))),
    BYE(
            "A BYE: as end-dialog until the call is confirmed, and then as release",
            required(DIALOG),
            optional(Field.PROXY),
            values -> new PcscfRequest.Release(values.get(DIALOG), true, values.find(Field.PROXY))),
    RELEASE(
            "The call is over",
            required(),
            optional(DIALOG, Field.PROXY),
            values -> new PcscfRequest.Release(values.find(DIALOG), false, values.find(Field.PROXY))),
    REVOKE("Release with no grace", required(), optional(), values -> new PcscfRequest.Revoke()),
    GET("The session"),
    EVENTS("The session's latest events, oldest first"),
    EXPLAIN("The rule and the SDP lines behind each rate, class, filter and gate");

    private final String label = Labels.of(this);
    private final String summary;
    private final List<Field<?>> required;
    private final List<Field<?>> fields;
    private final @Nullable Function<FieldValues, PcscfRequest> request;

    /** A read. */
    SessionRoute(String summary) {
        this(summary, required(), optional(), null);
    }

    SessionRoute(
            String summary,
            List<Field<?>> required,
            List<Field<?>> optional,
            @Nullable Function<FieldValues, PcscfRequest> request) {
        this.summary = summary;
        this.required = required;
        List<Field<?>> common = request == null ? List.of() : List.of(Field.RETURN);
        this.fields = Stream.of(required, optional, common)
                .<Field<?>>flatMap(List::stream)
                .toList();
        this.request = request;
    }

    String label() {
        return label;
    }

    String summary() {
        return summary;
    }

    boolean isRead() {
        return request == null;
    }

    boolean endsSession() {
        return this == BYE || this == RELEASE || this == REVOKE;
    }

    boolean takesSdp() {
        return requires(SDP);
    }

    /** The required fields, then the optional ones. */
    List<Field<?>> fields() {
        return fields;
    }

    boolean requires(Field<?> field) {
        return required.contains(field);
    }

    /** The request that a write with these values stands for. */
    PcscfRequest request(FieldValues values) {
        return requireNonNull(request, "a read has no request").apply(values);
    }

    private static PcscfRequest.CallDetails details(FieldValues values, boolean inResponse) {
        return new PcscfRequest.CallDetails(
                values.isTrue(Field.EMERGENCY),
                inResponse,
                values.find(Field.CALLER),
                values.find(Field.CALLEE),
                values.find(Field.PROXY),
                values.find(Field.RING_TIMEOUT));
    }

    private static PcscfRequest answer(FieldValues values) {
        PcscfRequest.Answer answer = new PcscfRequest.Answer(
                values.get(FROM),
                values.get(SDP),
                values.find(DIALOG),
                values.find(ICID),
                values.find(GROUPS),
                requireNonNullElse(values.find(Field.EARLY_MEDIA), EarlyMedia.NOT_GIVEN),
                values.isTrue(PROVISIONAL),
                values.find(EXCHANGE),
                values.find(Field.UE));
        if (!values.isTrue(Field.CONFIRM)) {
            return answer;
        } else if (answer.provisional()) {
            throw RefusedException.badRequest("an answer cannot have both 'provisional' and 'confirm'");
        }
        return new PcscfRequest.ConfirmedAnswer(answer);
    }

    private static List<Field<?>> required(Field<?>... fields) {
        return List.of(fields);
    }

    private static List<Field<?>> optional(Field<?>... fields) {
        return List.of(fields);
    }
}
