package io.sluice.adapter.sdp;

import static java.util.Map.entry;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Collects the audio codecs of one section whose bit rates can be told. It passes over a line that it cannot read. */
final class CodecReader {

    private static final int PAYLOAD_TYPES = 128;
    private static final Pattern ENCODING = Pattern.compile("([A-Z0-9-]{1,16})/([0-9]{1,6})(?:/([0-9]{1,2}))?");
    private static final Pattern NUMBER = Pattern.compile("[0-9]{1,7}(\\.[0-9]{1,3})?");

    /** RFC 3551 table 4. Comfort noise is left out. */
    private static final Map<Integer, String> STATIC = Map.ofEntries(
            entry(0, "PCMU/8000"),
            entry(3, "GSM/8000"),
            entry(4, "G723/8000"),
            entry(5, "DVI4/8000"),
            entry(6, "DVI4/16000"),
            entry(7, "LPC/8000"),
            entry(8, "PCMA/8000"),
            entry(9, "G722/8000"),
            entry(10, "L16/44100/2"),
            entry(11, "L16/44100"),
            entry(12, "QCELP/8000"),
            entry(14, "MPA/90000"),
            entry(15, "G728/8000"),
            entry(16, "DVI4/11025"),
            entry(17, "DVI4/22050"),
            entry(18, "G729/8000"));

    /** The bits of a 20 ms frame in each mode (RFC 4867 table 1, TS 26.201 table 2). */
    private static final List<Integer> AMR_BITS = List.of(95, 103, 118, 134, 148, 159, 204, 244);

    private static final List<Integer> AMR_WB_BITS = List.of(132, 177, 253, 285, 317, 365, 397, 461, 477);

    private static final int FRAMES_A_SECOND = 50;
    private static final long HIGHEST_OPUS = 510_000;
    private static final long HIGHEST_EVS = 128_000;

    /** EVS may put two bytes before each frame (TS 26.445 A.2.2). */
    private static final long EVS_HEADERS = 2 * Byte.SIZE * FRAMES_A_SECOND;

    private final int section;
    private final Map<Integer, Format> formats = new LinkedHashMap<>();

    private static final class Format {
        int line;
        String encoding = "";

        @Nullable
        TextCursor parameters;
    }

    /** Takes the payload types that end an {@code m=} line. */
    CodecReader(int section, TextCursor payloadTypes) {
        this.section = section;
        while (!payloadTypes.isEmpty()) {
            long type = payloadTypes.takeWord().number();
            if (type >= 0 && type < PAYLOAD_TYPES) {
                Format format = formats.computeIfAbsent((int) type, unused -> new Format());
                format.line = section;
                format.encoding = STATIC.getOrDefault((int) type, "");
            }
        }
    }

    /** Takes an {@code a=rtpmap} or {@code a=fmtp} line. */
    void attribute(TextCursor name, TextCursor value, int line) {
        Format format = formats.get((int) Math.min(value.takeWord().number(), PAYLOAD_TYPES));
        if (format != null && name.is("rtpmap")) {
            format.line = line;
            format.encoding = value.takeWord().toString().toUpperCase(Locale.ROOT);
        } else if (format != null) {
            format.parameters = value;
        }
    }

    /** Of several payload types with one encoding, the most demanding. */
    Collection<SdpFact.Codec> codecs() {
        Map<String, SdpFact.Codec> codecs = new LinkedHashMap<>();
        for (Format format : formats.values()) {
            SdpFact.Codec codec = codec(format);
            if (codec != null) {
                codecs.merge(codec.name(), codec, (one, other) -> other.bitRate() > one.bitRate() ? other : one);
            }
        }
        return codecs.values();
    }

    private SdpFact.@Nullable Codec codec(Format format) {
        Matcher parts = ENCODING.matcher(format.encoding);
        if (!parts.matches()) {
            return null;
        }
        String name = parts.group(1);
        long clock = Long.parseLong(parts.group(2));
        int channels = parts.group(3) == null ? 1 : Integer.parseInt(parts.group(3));
        long evs =
                name.equals("EVS") ? Math.round(1000 * Math.max(highest(format, "br"), highest(format, "br-recv"))) : 0;
        long bitRate = switch (name) {
            case "PCMU", "PCMA", "G722", "L8" -> 8 * clock * channels; // G.722's clock is half its sampling rate.
            case "L16" -> 16 * clock * channels;
            case "L24" -> 24 * clock * channels;
            case "DVI4" -> 4 * clock + 4 * Byte.SIZE * FRAMES_A_SECOND;
            case "GSM" -> 13_200;
            case "G723" -> 6_400;
            case "LPC" -> 5_600;
            case "QCELP" -> 14_000;
            case "G728" -> 16_000;
            case "G729" -> 8_000;
            case "MPA" -> 384_000;
            case "AMR" -> amr(format, AMR_BITS) * channels;
            case "AMR-WB" -> amr(format, AMR_WB_BITS) * channels;
            case "EVS" -> ((evs > 0 ? Math.min(evs, HIGHEST_EVS) : HIGHEST_EVS) + EVS_HEADERS) * channels;
            case "OPUS" -> Math.min((long) Math.max(0, highest(format, "maxaveragebitrate")), HIGHEST_OPUS);
            default -> -1;
        };
        boolean adaptive = name.equals("MPA")
                || (name.equals("EVS") && evs <= 0)
                || (name.startsWith("AMR") && highest(format, "mode-set") < 0);
        return bitRate < 0
                ? null
                : new SdpFact.Codec(
                        format.line,
                        section,
                        name + "/" + clock + (channels == 1 ? "" : "/" + channels),
                        bitRate,
                        adaptive);
    }

    /** A frame has ten bits before it, or two whole bytes (RFC 4867 4.3 and 4.4). */
    private static long amr(Format format, List<Integer> modes) {
        int mode = (int) highest(format, "mode-set");
        int bits = modes.get(mode < 0 || mode >= modes.size() ? modes.size() - 1 : mode);
        long bytes = (bits + (highest(format, "octet-align") == 1 ? 16 : 10) + 7L) / Byte.SIZE;
        return bytes * Byte.SIZE * FRAMES_A_SECOND;
    }

    /** The highest number in a parameter's value, which may be a list or a range; -1 if there is none. */
    private static double highest(Format format, String parameter) {
        TextCursor rest = format.parameters == null ? null : format.parameters.copy();
        while (rest != null && !rest.isEmpty()) {
            TextCursor value = rest.takeUntil(';');
            if (value.takeUntil('=').is(parameter)) {
                return NUMBER.matcher(value.toString())
                        .results()
                        .mapToDouble(number -> Double.parseDouble(number.group()))
                        .max()
                        .orElse(-1);
            }
        }
        return -1;
    }
}
