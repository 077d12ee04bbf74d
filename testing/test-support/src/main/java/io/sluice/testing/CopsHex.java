package io.sluice.testing;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** Spells out COPS in hex, without the codec, so that a test does not depend on what the codec would write. */
public final class CopsHex {
    public static final String HANDLE = object("0101", "00000002");
    public static final String CREATE = object("0201", "00080002");
    public static final String NULL_PRID = "060100";

    public static final String EVENT = "2b06010401d12f0101030101";
    public static final String BINDING = "2b06010401d12f010104010101";
    public static final String FLOW = "2b06010401d12f010104010201";
    public static final String FAIL_DEC = "2b06010401d12f010104020101";
    public static final String DEC = "2b06010401d12f010104020201";
    public static final String DIR_DEC = "2b06010401d12f010104020401";
    public static final String QOS = "2b06010401d12f010104020501";
    public static final String GATE_DEC = "2b06010401d12f010104020601";
    public static final String GATE = "2b06010401d12f010104020701";
    public static final String COMP_LIMITS = "2b0601020202010401";
    public static final String BASE_FILTER = "2b0601020202030101";
    public static final String IP_FILTER = "2b0601020202030201";

    private CopsHex() {}

    /** {@code start} is the header's first four bytes. */
    public static byte[] message(String start, String... objects) {
        String body = String.join("", objects);
        return bytes(start + "%08x".formatted(8 + body.length() / 2) + body);
    }

    public static byte[] request(String... rows) {
        return message("10018009", HANDLE, CREATE, object("0902", rows));
    }

    public static byte[] decision(String... decisions) {
        return message("11028009", HANDLE, String.join("", decisions));
    }

    public static String install(int messageType, String... rows) {
        return object("0201", "0008000" + messageType) + object("0601", "00010000") + object("0605", rows);
    }

    public static String remove(int messageType, String... prids) {
        return object("0201", "0008000" + messageType) + object("0601", "00020000") + object("0605", prids);
    }

    public static String object(String kind, String... parts) {
        String body = String.join("", parts);
        int length = 4 + body.length() / 2;
        return "%04x".formatted(length) + kind + body + "00".repeat(-length & 3);
    }

    /** A PRID and its EPD. The instance number, below 16384, is also the first attribute, except of an IP filter. */
    public static String row(String entry, int instance, String... attributes) {
        String first = entry.equals(IP_FILTER) ? "" : "4202%04x".formatted(instance);
        return object("0101", prid(entry, instance)) + object("0301", first, String.join("", attributes));
    }

    public static String prid(String entry, int instance) {
        String arc = instance < 128
                ? "%02x".formatted(instance)
                : "%02x%02x".formatted(0x80 | instance >> 7, instance & 0x7F);
        return "06%02x".formatted((entry.length() + arc.length()) / 2) + entry + arc;
    }

    public static byte[] bytes(String hex) {
        return HexFormat.of().parseHex(hex);
    }

    public static String of(byte[] bytes) {
        return HexFormat.of().formatHex(bytes);
    }

    /** The objects laid end to end from an offset, each with its padding. */
    public static List<String> objects(String hex, int offset) {
        List<String> objects = new ArrayList<>();
        for (int at = 2 * offset; at < hex.length(); ) {
            int next = at + 2 * ((Integer.parseInt(hex, at, at + 4, 16) + 3) & ~3);
            objects.add(hex.substring(at, next));
            at = next;
        }
        return objects;
    }
}
