package io.sluice.store.format;

import io.sluice.session.Identity;
import io.sluice.session.Session;
import io.sluice.session.SessionKey;
import io.sluice.session.TokenId;
import java.time.Instant;

/**
 * A session as one Redis value.
 *
 * @param stamp random, and new with each write. A counter would repeat after a failover that lost writes.
 * @param due the session's score in the index of deadlines
 */
public record StoredSession(long stamp, Instant due, Session session) {
    private static final int VERSION = 1;
    private static final int USUAL_LENGTH = 1024;

    /** The first bytes of the value, by which a script knows that nobody else has written it. */
    public byte[] header() {
        return header(new Writer(2 * Long.BYTES)).toByteArray();
    }

    public byte[] encode() {
        Identity identity = session.identity();
        Writer out = header(new Writer(USUAL_LENGTH)).time(due);
        out.text(identity.id()).bytes(identity.token().secret());
        out.optional(identity.callId(), Writer::text)
                .optional(identity.icid(), Writer::text)
                .time(identity.created());
        out.code(session.state()).time(session.expires()).bytes(session.negotiation());
        MediaFormat.write(out, session.media());
        out.list(session.bearers(), BearerFormat::write);
        HistoryFormat.write(out, session.history());
        return out.toByteArray();
    }

    public static StoredSession decode(SessionKey key, byte[] value) {
        Reader in = new Reader(value);
        in.version(VERSION);
        long stamp = in.fixed();
        Instant due = in.time();
        Identity identity = new Identity(
                in.text(),
                new TokenId(key, in.bytes()),
                in.optional(Reader::text),
                in.optional(Reader::text),
                in.time());
        Session session = new Session(
                identity,
                in.code(Session.State.values()),
                in.time(),
                in.bytes(),
                MediaFormat.read(in),
                in.list(BearerFormat::read),
                HistoryFormat.read(in));
        return new StoredSession(stamp, due, session);
    }

    private Writer header(Writer out) {
        return out.number(VERSION).fixed(stamp);
    }
}
