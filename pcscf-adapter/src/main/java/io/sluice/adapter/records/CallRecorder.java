package io.sluice.adapter.records;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.sluice.adapter.explain.CallTraffic;
import io.sluice.adapter.explain.Diagnosis;
import io.sluice.adapter.explain.Enforcement;
import io.sluice.adapter.explain.Explainer;
import io.sluice.adapter.negotiation.RefusedException;
import io.sluice.session.Labels;
import io.sluice.session.RecordDemand;
import io.sluice.session.SearchTerms;
import io.sluice.session.Session;
import io.sluice.session.SessionEvent;
import io.sluice.session.SessionIdentity;
import io.sluice.session.SessionKey;
import io.sluice.session.TaggedFields;
import io.sluice.session.TokenId;
import io.sluice.store.redis.SessionStore;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Adds a call's record to its session, as an event. The write that stores the event also stores the record, so that happens once. */
public final class CallRecorder {

    private static final Logger LOG = LoggerFactory.getLogger("io.sluice.records");

    private final boolean enabled;

    private final Explainer explainer;
    private final SessionStore store;

    public CallRecorder(RecordSettings settings, Explainer explainer, SessionStore store) {
        enabled = settings.maxCount() > 0;

        this.explainer = explainer;
        this.store = store;
    }

    /** Notes what a record will need after a P-CSCF's request, and adds the record at once if it needs no counts. It is pure. */
    public Session afterRequest(Session session, Instant now) {
        TaggedFields facts = session.tagged();
        if (session.isReleased()) {
            return RecordDemand.needsCounts(session) ? session : withRecord(session, null, now);
        } else if (!enabled) {
            return session.with(
                    facts.with(Session.CALLER, null).with(Session.CALLEE, null).with(Session.WANTS_RECORD, null));
        } else if (facts.get(Session.NETWORK) == null) {
            return session;
        }
        boolean justConfirmed = session.state() == Session.State.CONFIRMED && facts.get(Session.CONFIRMED_AT) == null;
        return session.with(
                (justConfirmed ? facts.with(Session.CONFIRMED_AT, now) : facts).with(Session.WANTS_RECORD, ""));
    }

    /** Adds the record if it is owed. It is pure. */
    public Session withRecord(Session session, @Nullable CallTraffic traffic, Instant now) {
        return RecordDemand.isOwed(session)
                ? withEvent(
                        session,
                        CallRecord.of(
                                session,
                                explainer.diagnose(session, Enforcement.NO_CONNECTIONS, traffic),
                                traffic,
                                now),
                        now)
                : session;
    }

    /**
     * Records a call that was refused. Its id must stay free, so the record is carried by a session under another key. A repeat of the
     * request finds that session, and is not recorded again.
     */
    public CompletableFuture<?> refused(Session session, RefusedException refusal) {
        if (!enabled) {
            return completedFuture(null);
        }
        SessionIdentity call = session.identity();
        Instant now = call.created();
        SessionKey key = SessionKey.of(call.id() + " refused " + call.callId());
        Session carrier = Session.open(
                        null,
                        new SessionIdentity(
                                call.id(), new TokenId(key, call.token().secret()), call.callId(), call.icid(), now),
                        now)
                .withNegotiation(session.state(), session.negotiation(), session.media(), now)
                .with(session.tagged().with(Session.REFUSED, "").with(Session.PROXY, null))
                .withWebhook(session.history().delivery().wanted())
                .release(Labels.of(refusal.fault()), now);
        Session recorded = withEvent(
                carrier,
                CallRecord.of(
                        carrier, new Diagnosis("The call was refused: " + refusal.getMessage() + ".", true), null, now),
                now);
        return store.update(key, earlier -> earlier == null ? recorded : earlier)
                .thenAccept(stored -> stored.filter(recorded::equals).ifPresent(written -> log(null, written)));
    }

    /** Logs the records that a write has added, once it is stored. */
    public static void log(@Nullable Session before, @Nullable Session after) {
        long known = before == null ? 0 : before.history().sequence();
        if (after != null && after.history().sequence() > known) {
            after.history().numberedEvents().stream()
                    .filter(event -> event.sequence() > known)
                    .map(event -> event.event().tagged().get(SessionEvent.RECORD))
                    .filter(Objects::nonNull)
                    .forEach(json -> LOG.info("{}", json));
        }
    }

    private static Session withEvent(Session session, CallRecord record, Instant now) {
        List<String> terms = new ArrayList<>(SearchTerms.of(session));
        terms.add(SearchTerms.callId(Objects.requireNonNullElse(record.callId(), "")));
        terms.replaceAll(term -> term.replace('\0', ' '));
        TaggedFields content =
                TaggedFields.NONE.with(SessionEvent.RECORD, record.json()).with(SessionEvent.RECORD_TERMS, terms);
        return session.with(session.tagged().with(Session.WANTS_RECORD, null))
                .with(new SessionEvent(SessionEvent.Type.CALL_RECORD, now, null, null, null, null, content));
    }
}
