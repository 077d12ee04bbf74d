package io.sluice.store.format;

import io.sluice.session.Gateway;
import java.time.Instant;

/**
 * A connected GGSN as one Redis value.
 *
 * @param until when it stops counting as connected, unless its PDF writes it again
 */
public record StoredGateway(Instant until, Gateway gateway) {
    private static final int VERSION = 1;
    private static final int USUAL_LENGTH = 128;

    public byte[] encode() {
        Writer out = new Writer(USUAL_LENGTH).number(VERSION).time(until);
        out.text(gateway.pep())
                .text(gateway.address())
                .time(gateway.connected())
                .text(gateway.device());
        return out.number(gateway.maxBindings())
                .number(gateway.maxFlows())
                .number(gateway.maxIcids())
                .toByteArray();
    }

    public static StoredGateway decode(byte[] value) {
        Reader in = new Reader(value);
        in.version(VERSION);
        return new StoredGateway(
                in.time(),
                new Gateway(in.text(), in.text(), in.time(), in.text(), in.number(), in.number(), in.number()));
    }
}
