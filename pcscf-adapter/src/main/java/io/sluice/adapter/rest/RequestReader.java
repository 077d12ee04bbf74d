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
import java.io.IOException;
import java.io.InputStream;
import java.time.Clock;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Turns an HTTP request into a P-CSCF's. */
final class RequestReader {
    private static final Duration BODY_TIME = Duration.ofSeconds(10);
    private static final int USUAL_BODY = 4096;

    private final Clock clock;
    private final SdpReader sdpReader;
    private final RestOptions options;

    /** A request, with what was irregular about its form. */
    record Read(Request request, List<String> warnings) {}

    RequestReader(SdpReader sdpReader, RestOptions options, Clock clock) {
        this.clock = clock;
        this.sdpReader = sdpReader;
        this.options = options;
    }

    Read read(Operation operation, HttpServletRequest http) {
        byte[] body = body(http);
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

    private byte[] body(HttpServletRequest http) {
        long declared = http.getContentLengthLong();
        if (declared <= options.maxBody()) {
            try {
                byte[] body = readInTime(http.getInputStream(), declared < 0 ? options.maxBody() + 1 : (int) declared);
                if (body.length <= options.maxBody()) {
                    return body;
                }
            } catch (IOException e) {
                throw RefusedException.badRequest("the body did not arrive whole");
            }
        }
        throw new RefusedException(
                RefusedException.Fault.TOO_LARGE,
                "the body is larger than the limit of " + options.maxBody() + " bytes");
    }

    /** The server's timeout is for each read, so without this a body that trickles would hold its thread for ever. */
    private byte[] readInTime(InputStream in, int most) throws IOException {
        long deadline = clock.millis() + BODY_TIME.toMillis();
        byte[] body = new byte[Math.min(most, USUAL_BODY)];
        int length = 0;
        while (length < most) {
            if (length == body.length) {
                body = Arrays.copyOf(body, (int) Math.min(most, 2L * length));
            }
            int count = in.read(body, length, body.length - length);
            if (count < 0) {
                break;
            }
            length += count;
            if (length < most && clock.millis() > deadline) {
                throw new RefusedException(
                        RefusedException.Fault.TOO_SLOW,
                        "the body took more than " + BODY_TIME.toSeconds() + " s to arrive");
            }
        }
        return length == body.length ? body : Arrays.copyOf(body, length);
    }
}
