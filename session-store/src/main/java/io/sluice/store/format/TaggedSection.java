package io.sluice.store.format;

import static java.util.Objects.requireNonNull;

import io.sluice.go.Octets;
import io.sluice.session.TaggedFields;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/**
 * The end of a stored value, which holds the tagged fields of all the records in it. Releases up to 0.2.0 stop reading
 * before it, and a value without tagged fields has none.
 *
 * <pre>
 * value   = body [ list of entry, the body's length in four bytes, MAGIC ]
 * entry   = the place in the body at which the record's fields belong, list of field
 * field   = tag, bytes
 * </pre>
 */
final class TaggedSection {

    /** "TAG" and 0xFF, a byte with which no number ends. A body should end with a number, so that it cannot be taken for this. */
    private static final int MAGIC = 0x544147FF;

    private static final int FOOTER_LENGTH = 2 * Integer.BYTES;

    private static final int USUAL_LENGTH = 256;

    private final Map<Integer, TaggedFields> byPlace = new TreeMap<>();
    private int lastPlace = -1;

    /** The length of a value without this section. */
    static int bodyLength(byte[] value) {
        int footer = value.length - FOOTER_LENGTH;
        ByteBuffer bytes = ByteBuffer.wrap(value);
        if (footer < 0 || bytes.getInt(footer + Integer.BYTES) != MAGIC) {
            return value.length;
        }
        int length = bytes.getInt(footer);
        return length >= 0 && length < footer ? length : value.length;
    }

    static TaggedSection read(byte[] value, int bodyLength) {
        TaggedSection section = new TaggedSection();
        if (bodyLength < value.length) {
            new FormatReader(value, bodyLength, value.length - FOOTER_LENGTH, new TaggedSection())
                    .list(in -> Map.entry(in.integer(), readFields(in)))
                    .forEach(entry -> section.put(entry.getKey(), entry.getValue()));
        }
        return section;
    }

    TaggedFields get(int place) {
        return byPlace.getOrDefault(place, TaggedFields.NONE);
    }

    void put(int place, TaggedFields fields) {
        if (place <= lastPlace) {
            throw new FormatException("two records have their tagged fields at byte " + place);
        }
        lastPlace = place;
        if (!fields.byTag().isEmpty()) {
            byPlace.put(place, fields);
        }
    }

    byte[] appendTo(byte[] body) {
        if (byPlace.isEmpty()) {
            return body;
        }
        FormatWriter out = new FormatWriter(USUAL_LENGTH).number(byPlace.size());
        byPlace.forEach((place, fields) -> writeFields(out.number(place), fields));
        byte[] entries = out.toByteArray();
        return ByteBuffer.allocate(body.length + entries.length + FOOTER_LENGTH)
                .put(body)
                .put(entries)
                .putInt(body.length)
                .putInt(MAGIC)
                .array();
    }

    private static void writeFields(FormatWriter out, TaggedFields fields) {
        Integer[] tags = fields.byTag().keySet().toArray(Integer[]::new);
        Arrays.sort(tags);
        out.number(tags.length);
        for (Integer tag : tags) {
            out.number(tag).bytes(requireNonNull(fields.byTag().get(tag)));
        }
    }

    private static TaggedFields readFields(FormatReader in) {
        Map<Integer, Octets> byTag = new HashMap<>();
        for (int left = in.integer(); left > 0; left--) {
            byTag.put(in.integer(), in.bytes());
        }
        return new TaggedFields(byTag);
    }
}
