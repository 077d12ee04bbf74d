package io.sluice.store.format;

import io.sluice.session.ConnectedGgsn;
import java.time.Instant;

/**
 * A connected GGSN as one Redis value.
 *
 * @param connectedUntil when it stops counting as connected, unless its PDF writes it again
 */
public record StoredGgsn(Instant connectedUntil, ConnectedGgsn ggsn) {
    private static final int VERSION = 1;
    private static final int USUAL_LENGTH = 128;

    public byte[] encode() {
        FormatWriter out = new FormatWriter(USUAL_LENGTH).number(VERSION).time(connectedUntil);
        out.text(ggsn.pep()).text(ggsn.address()).time(ggsn.connected()).text(ggsn.device());
        return out.number(ggsn.maxBindings())
                .number(ggsn.maxFlows())
                .number(ggsn.maxIcids())
                .toByteArray();
    }

    public static StoredGgsn decode(byte[] value) {
        return FormatReader.read(value, StoredGgsn::read);
    }

    private static StoredGgsn read(FormatReader in) {
        in.version(VERSION);
        return new StoredGgsn(
                in.time(),
                new ConnectedGgsn(in.text(), in.text(), in.time(), in.text(), in.number(), in.number(), in.number()));
    }
}
