package io.sluice.adapter.rest;

import static io.sluice.adapter.rest.RequestFields.present;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.sluice.adapter.call.PcscfRequest;
import io.sluice.adapter.negotiation.EarlyMedia;
import io.sluice.adapter.negotiation.GateOverrides;
import io.sluice.adapter.negotiation.Party;
import io.sluice.adapter.negotiation.RefusedException;
import io.sluice.adapter.negotiation.SessionSide;
import io.sluice.adapter.sdp.Encodings;
import io.sluice.adapter.sdp.SdpReader;
import io.sluice.go.Direction;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Clock;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Turns an HTTP request into a P-CSCF's. */
final class PcscfRequestReader {
    private final BodyReader bodies;
    private final SdpReader sdpReader;
    private final RestOptions options;

    /** A request, with what was irregular about its form. */
    record ParsedRequest(PcscfRequest request, List<String> warnings) {}

    PcscfRequestReader(SdpReader sdpReader, RestOptions options, Clock clock) {
        bodies = new BodyReader(options.maxBody(), clock);
        this.sdpReader = sdpReader;
        this.options = options;
    }

    ParsedRequest read(SessionRoute route, HttpServletRequest http) {
        byte[] body = bodies.read(http);
        RequestFields fields = new RequestFields();
        if (http.getQueryString() != null) {
            fields.addQuery(http.getQueryString());
        }
        String type = http.getContentType() == null ? "" : http.getContentType().toLowerCase(Locale.ROOT);
        boolean sipBody = route.takesSdp() && (type.startsWith("application/sdp") || type.startsWith("multipart/"));
        if (!sipBody) {
            addJson(fields, route, type, body);
        }
        return new ParsedRequest(request(route, fields, sipBody ? () -> body : fields::sdp), fields.warnings());
    }

    /** JSON is taken under any type, since clients such as curl put a type of their own on it. */
    private static void addJson(RequestFields fields, SessionRoute route, String type, byte[] body) {
        String decoded = new String(Encodings.asciiCompatible(body), UTF_8);
        String text = decoded.startsWith("\uFEFF") ? decoded.substring(1) : decoded;
        if (text.isBlank()) {
            return;
        }
        if (!type.contains("json") && !text.stripLeading().startsWith("{")) {
            throw RefusedException.badRequest("the body is not a JSON object"
                    + (route.takesSdp() ? "; a SIP body needs Content-Type application/sdp or multipart/*" : ""));
        }
        fields.addJson(text);
    }

    private PcscfRequest request(SessionRoute route, RequestFields fields, Supplier<byte[]> sdp) {
        String dialog = fields.text(Field.DIALOG);
        return switch (route) {
            case OFFER -> offer(fields, dialog, sdp);
            case ANSWER -> answer(fields, dialog, sdp);
            case EARLY_MEDIA ->
                new PcscfRequest.AllowEarlyMedia(dialog, present(Field.EARLY_MEDIA, earlyMedia(fields)));
            case CONFIRM -> new PcscfRequest.Confirm(dialog);
            case ROLLBACK -> new PcscfRequest.Rollback(dialog, from(fields));
            case END_DIALOG -> new PcscfRequest.EndDialog(present(Field.DIALOG, dialog));
            case REFRESH -> new PcscfRequest.Refresh();
            case GATES ->
                new PcscfRequest.OverrideGates(new GateOverrides.Change(
                        present(Field.CLOSED, fields.flag(Field.CLOSED)),
                        fields.component(options.maxComponents()),
                        fields.choice(Field.DIRECTION, Direction.values())));
            case RELEASE -> new PcscfRequest.Release(dialog);
            case REVOKE -> new PcscfRequest.Revoke();
            case GET, EVENTS, EXPLAIN -> throw new IllegalArgumentException(route + " is not a write");
        };
    }

    private PcscfRequest offer(RequestFields fields, @Nullable String dialog, Supplier<byte[]> sdp) {
        return new PcscfRequest.Offer(
                present(Field.FROM, from(fields)),
                sdpReader.read(sdp.get()),
                dialog,
                fields.text(Field.ICID),
                fields.text(Field.CALL_ID),
                fields.choice(Field.SIDE, SessionSide.values()),
                fields.groups(options.maxComponents()));
    }

    private PcscfRequest answer(RequestFields fields, @Nullable String dialog, Supplier<byte[]> sdp) {
        return new PcscfRequest.Answer(
                present(Field.FROM, from(fields)),
                sdpReader.read(sdp.get()),
                dialog,
                fields.text(Field.ICID),
                fields.groups(options.maxComponents()),
                Objects.requireNonNullElse(earlyMedia(fields), EarlyMedia.NOT_GIVEN),
                Objects.requireNonNullElse(fields.flag(Field.PROVISIONAL), false));
    }

    private static @Nullable Party from(RequestFields fields) {
        return fields.choice(Field.FROM, Party.values());
    }

    /** The header may be there with no value (RFC 5009 9). */
    private static @Nullable EarlyMedia earlyMedia(RequestFields fields) {
        return fields.has(Field.EARLY_MEDIA)
                ? EarlyMedia.parse(Objects.requireNonNullElse(fields.text(Field.EARLY_MEDIA), ""))
                : null;
    }
}
