package io.sluice.adapter.rest;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sluice.adapter.call.PcscfRequest;
import io.sluice.adapter.negotiation.RefusedException;
import io.sluice.adapter.sdp.Encodings;
import io.sluice.adapter.sdp.SdpReader;
import io.sluice.service.http.Preferences;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Clock;
import java.util.Base64;
import java.util.List;
import java.util.Locale;

/** Reads an HTTP request into a {@link PcscfRequest}. */
final class PcscfRequestReader {
    private final BodyReader bodies;
    private final FieldType.Context context;

    /** A request, with what was irregular about its form, and whether it asks for a short reply. */
    record ParsedRequest(PcscfRequest request, List<String> warnings, boolean minimal) {}

    PcscfRequestReader(SdpReader sdpReader, RestOptions options, Clock clock) {
        bodies = new BodyReader(options.maxBody(), clock);
        context = new FieldType.Context(sdpReader, options.maxComponents());
    }

    ParsedRequest read(SessionRoute route, HttpServletRequest http) {
        byte[] body = bodies.read(http);
        RequestFields fields = new RequestFields();
        if (http.getQueryString() != null) {
            fields.addQuery(http.getQueryString());
        }
        String type = http.getContentType() == null ? "" : http.getContentType().toLowerCase(Locale.ROOT);
        boolean sipBody = route.takesSdp() && (type.startsWith("application/sdp") || type.startsWith("multipart/"));
        if (sipBody) {
            fields.addSipBody(Boolean.TRUE.equals(fields.parse(Field.BASE64, context)) ? fromBase64(body) : body);
        } else {
            addJson(fields, route, type, body);
        }
        FieldValues values = new FieldValues(route, fields, context);
        Field.Return asked = values.find(Field.RETURN);
        return new ParsedRequest(
                route.request(values),
                fields.warnings(),
                asked == null ? Preferences.wantsMinimal(http) : asked == Field.Return.MINIMAL);
    }

    private static byte[] fromBase64(byte[] body) {
        try {
            return Base64.getDecoder().decode(body);
        } catch (IllegalArgumentException e) {
            throw RefusedException.badRequest("'base64' is true, but the body is not Base64: " + e.getMessage());
        }
    }

    /** JSON is taken under any type, since clients such as curl put a type of their own on it. */
    private static void addJson(RequestFields fields, SessionRoute route, String type, byte[] body) {
        if (Encodings.isGzip(body)) {
            throw RefusedException.badRequest("the body is compressed with gzip; send it uncompressed");
        }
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
}
