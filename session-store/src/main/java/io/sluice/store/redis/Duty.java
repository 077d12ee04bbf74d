package io.sluice.store.redis;

import io.sluice.session.BearerDemand;
import io.sluice.session.RecordDemand;
import io.sluice.session.Session;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Work that a session is owed. It follows from the stored session alone, and the session is in the duty's
 * {@link Outbox} exactly while it is owed.
 *
 * @param name of the outbox's keys, and of the channel that announces each session that enters it
 */
public record Duty(String name) {

    /** Events that the webhook has yet to take. */
    public static final Duty WEBHOOK = new Duty("outbox");

    /** The record of a call that has ended. */
    public static final Duty RECORD = new Duty("unrecorded");

    /** A booking that the {@link BookingAuditor} compares with the books, for as long as the session holds it. */
    static final Duty AUDIT = new Duty("booked");

    /** Bearers that a network's gateway has yet to set up. */
    public static Duty bearersOf(String network) {
        return new Duty("bearers:" + network);
    }

    /** A call that a SIP proxy has yet to hang up. */
    public static Duty hangUpAt(String proxy) {
        return new Duty("ended:" + proxy);
    }

    static List<Duty> owedTo(@Nullable Session session) {
        if (session == null) {
            return List.of();
        }
        List<Duty> duties = new ArrayList<>(0);
        if (session.history().awaitsDelivery()) {
            duties.add(WEBHOOK);
        }
        if (RecordDemand.isDue(session)) {
            duties.add(RECORD);
        }
        String network = session.tagged().get(Session.NETWORK);
        if (network != null && !session.isReleased()) {
            duties.add(AUDIT);
        }
        if (network != null && BearerDemand.isUnmet(session)) {
            duties.add(bearersOf(network));
        }
        String proxy = session.tagged().get(Session.PROXY);
        if (proxy != null && session.isReleased()) {
            duties.add(hangUpAt(proxy));
        }
        return duties;
    }
}
