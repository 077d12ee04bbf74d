package io.sluice.store.format;

import io.sluice.session.Session;
import io.sluice.session.SessionIdentity;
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
    /** The length of {@link #header}, which the scripts know too. */
    public static final int HEADER_LENGTH = 1 + Long.BYTES;

    private static final int VERSION = 1;
    private static final int USUAL_LENGTH = 1024;

    /** The first bytes of the value, by which a script knows that nobody else has written it. */
    public byte[] header() {
        return header(new FormatWriter(2 * Long.BYTES)).toByteArray();
    }

    public byte[] encode() {
        SessionIdentity identity = session.identity();
        FormatWriter out = header(new FormatWriter(USUAL_LENGTH)).time(due);
        out.text(identity.id()).bytes(identity.token().secret());
        out.optional(identity.callId(), FormatWriter::text)
                .optional(identity.icid(), FormatWriter::text)
                .time(identity.created());
        out.code(session.state()).time(session.expires()).bytes(session.negotiation());
        MediaFormat.write(out, session.media());
        out.list(session.bearers(), BearerFormat::write);
        HistoryFormat.write(out, session.history());
        return out.tagged(session.tagged()).toByteArray();
    }

    public static StoredSession decode(SessionKey key, byte[] value) {
        return FormatReader.read(value, in -> read(key, in));
    }

    private static StoredSession read(SessionKey key, FormatReader in) {
        in.version(VERSION);
        long stamp = in.fixed();
        Instant due = in.time();
        SessionIdentity identity = new SessionIdentity(
                in.text(),
                new TokenId(key, in.bytes()),
                in.optional(FormatReader::text),
                in.optional(FormatReader::text),
                in.time());
        Session session = new Session(
                identity,
                in.code(Session.State.values()),
                in.time(),
                in.bytes(),
                MediaFormat.read(in),
                in.list(BearerFormat::read),
                HistoryFormat.read(in),
                in.tagged());
        return new StoredSession(stamp, due, session);
    }

    private FormatWriter header(FormatWriter out) {
        return out.number(VERSION).fixed(stamp);
    }
}
