package io.sluice.adapter.rest;

import static io.sluice.adapter.rest.Fields.present;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.sluice.adapter.call.Request;
import io.sluice.adapter.negotiation.Direction;
import io.sluice.adapter.negotiation.EarlyMedia;
import io.sluice.adapter.negotiation.Overrides;
import io.sluice.adapter.negotiation.Party;
import io.sluice.adapter.negotiation.RefusedException;
import io.sluice.adapter.negotiation.Side;
import io.sluice.adapter.sdp.Encodings;
import io.sluice.adapter.sdp.SdpReader;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Clock;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Turns an HTTP request into a P-CSCF's. */
final class RequestReader {
    private final BodyReader bodies;
    private final SdpReader sdpReader;
    private final RestOptions options;

    /** A request, with what was irregular about its form. */
    record Read(Request request, List<String> warnings) {}

    RequestReader(SdpReader sdpReader, RestOptions options, Clock clock) {
        bodies = new BodyReader(options.maxBody(), clock);
        this.sdpReader = sdpReader;
        this.options = options;
    }

    Read read(Operation operation, HttpServletRequest http) {
        byte[] body = bodies.read(http);
        Fields fields = new Fields();
        if (http.getQueryString() != null) {
            fields.addQuery(http.getQueryString());
        }
        String type = http.getContentType() == null ? "" : http.getContentType().toLowerCase(Locale.ROOT);
        boolean sipBody = operation.takesSdp() && (type.startsWith("application/sdp") || type.startsWith("multipart/"));
        if (!sipBody) {
            addJson(fields, operation, type, body);
        }
        return new Read(request(operation, fields, sipBody ? () -> body : fields::sdp), fields.warnings());
    }

    /** JSON is taken under any type, since clients such as curl put a type of their own on it. */
    private static void addJson(Fields fields, Operation operation, String type, byte[] body) {
        String decoded = new String(Encodings.asciiCompatible(body), UTF_8);
        String text = decoded.startsWith("\uFEFF") ? decoded.substring(1) : decoded;
        if (text.isBlank()) {
            return;
        }
        if (!type.contains("json") && !text.stripLeading().startsWith("{")) {
            throw RefusedException.badRequest("the body is not a JSON object"
                    + (operation.takesSdp() ? "; a SIP body needs Content-Type application/sdp or multipart/*" : ""));
        }
        fields.addJson(text);
    }

    private Request request(Operation operation, Fields fields, Supplier<byte[]> sdp) {
        String dialog = fields.text(Field.DIALOG);
        return switch (operation) {
            case OFFER -> offer(fields, dialog, sdp);
            case ANSWER -> answer(fields, dialog, sdp);
            case EARLY_MEDIA -> new Request.AllowEarlyMedia(dialog, present(Field.EARLY_MEDIA, earlyMedia(fields)));
            case CONFIRM -> new Request.Confirm(dialog);
            case ROLLBACK -> new Request.Rollback(dialog, from(fields));
            case END_DIALOG -> new Request.EndDialog(present(Field.DIALOG, dialog));
            case REFRESH -> new Request.Refresh();
            case GATES ->
                new Request.OverrideGates(new Overrides.Change(
                        present(Field.CLOSED, fields.flag(Field.CLOSED)),
                        fields.component(options.maxComponents()),
                        fields.choice(Field.DIRECTION, Direction.values())));
            case RELEASE -> new Request.Release(dialog);
            case REVOKE -> new Request.Revoke();
            case GET, EVENTS, EXPLAIN -> throw new IllegalArgumentException(operation + " is not a write");
        };
    }

    private Request offer(Fields fields, @Nullable String dialog, Supplier<byte[]> sdp) {
        return new Request.Offer(
                present(Field.FROM, from(fields)),
                sdpReader.read(sdp.get()),
                dialog,
                fields.text(Field.ICID),
                fields.text(Field.CALL_ID),
                fields.choice(Field.SIDE, Side.values()),
                fields.groups(options.maxComponents()));
    }

    private Request answer(Fields fields, @Nullable String dialog, Supplier<byte[]> sdp) {
        return new Request.Answer(
                present(Field.FROM, from(fields)),
                sdpReader.read(sdp.get()),
                dialog,
                fields.text(Field.ICID),
                fields.groups(options.maxComponents()),
                Objects.requireNonNullElse(earlyMedia(fields), EarlyMedia.NOT_GIVEN),
                Objects.requireNonNullElse(fields.flag(Field.PROVISIONAL), false));
    }

    private static @Nullable Party from(Fields fields) {
        return fields.choice(Field.FROM, Party.values());
    }

    /** The header may be there with no value (RFC 5009 9). */
    private static @Nullable EarlyMedia earlyMedia(Fields fields) {
        return fields.has(Field.EARLY_MEDIA)
                ? EarlyMedia.parse(Objects.requireNonNullElse(fields.text(Field.EARLY_MEDIA), ""))
                : null;
    }
}
