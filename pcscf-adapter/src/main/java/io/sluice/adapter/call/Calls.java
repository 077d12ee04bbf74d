package io.sluice.adapter.call;

import io.sluice.adapter.negotiation.Answer;
import io.sluice.adapter.negotiation.Dialogs;
import io.sluice.adapter.negotiation.Negotiation;
import io.sluice.adapter.negotiation.NegotiationFormat;
import io.sluice.adapter.negotiation.Offer;
import io.sluice.adapter.negotiation.RefusedException;
import io.sluice.adapter.policy.Policy;
import io.sluice.adapter.policy.Rules;
import io.sluice.session.Identity;
import io.sluice.session.Session;
import io.sluice.session.SessionKey;
import io.sluice.session.Step;
import io.sluice.session.TokenId;
import io.sluice.session.media.Media;
import java.time.Duration;
import java.time.Instant;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** Applies a P-CSCF's request to a session. It does no I/O and keeps no state, so it is safe to run twice. */
public final class Calls {
    private final Rules rules;
    private final Duration lifetime;
    private final int maxDialogs;
    private final Random random;

    /**
     * Calls under these settings.
     *
     * @param random makes the secrets of tokens; in service a {@link java.security.SecureRandom}
     */
    public Calls(Rules rules, Duration lifetime, int maxDialogs, Random random) {
        this.rules = rules;
        this.lifetime = lifetime;
        this.maxDialogs = maxDialogs;
        this.random = random;
    }

    /** With the default settings. */
    public Calls(Random random) {
        this(Rules.DEFAULT, Duration.ofHours(12), 16, random);
    }

    /** Whether the request would start a new session, with a new token. */
    public static boolean creates(@Nullable Session session, Request request) {
        return (session == null || session.isReleased())
                && request instanceof Request.Offer offer
                && offer.dialog() == null;
    }

    /**
     * The session after the request; null only for the release of a session that is not there.
     *
     * @throws RefusedException if the request does not fit the session's state
     * @throws io.sluice.adapter.sdp.SdpException if an answer does not fit its offer
     */
    public @Nullable Session apply(String id, @Nullable Session session, Request request, Instant now) {
        if (request instanceof Request.Release release) {
            return session == null ? null : release(session, release.dialog(), now);
        }
        if (request instanceof Request.Revoke) {
            return session == null ? null : revoke(session, now);
        }
        if (request instanceof Request.Offer offer && creates(session, request)) {
            Identity identity = new Identity(id, TokenId.issue(SessionKey.of(id), random), null, null, now);
            return negotiate(Session.open(session, identity, now), Negotiation.start(offer.from()), request, now);
        }
        if (session == null) {
            throw RefusedException.unknownSession(id);
        }
        if (session.isReleased()) {
            throw RefusedException.wrongState("the session is released; only an offer with no dialog starts it anew");
        }
        return negotiate(session, NegotiationFormat.read(session.negotiation()), request, now);
    }

    private static Session release(Session session, @Nullable String dialog, Instant now) {
        if (session.isReleased()
                || (dialog != null
                        && NegotiationFormat.read(session.negotiation())
                                .dialogs()
                                .hasLost(dialog))) {
            return session;
        }
        return session.release(now).with(new Step(now, Step.Kind.RELEASE, ""));
    }

    private static Session revoke(Session session, Instant now) {
        Session revoked = session.revoke(now);
        return revoked.equals(session) ? session : revoked.with(new Step(now, Step.Kind.REVOKE, ""));
    }

    private Session negotiate(Session session, Negotiation before, Request request, Instant now) {
        Outcome outcome = outcome(before, request);
        Negotiation after = outcome.negotiation();
        Dialogs dialogs = after.dialogs();
        if (dialogs.all().size() > Math.max(maxDialogs, before.dialogs().all().size())) {
            throw RefusedException.wrongState("too many dialogs: the limit is " + maxDialogs + " early dialogs");
        }
        Media media = new Media(
                dialogs.isAnswered(),
                Policy.of(after, rules).components(),
                after.groups().numbers());
        return named(session, request)
                .negotiated(state(dialogs), NegotiationFormat.write(after), media, now)
                .expiring(now.plus(lifetime))
                .with(new Step(now, outcome.step(), outcome.note()));
    }

    private record Outcome(Negotiation negotiation, Step.Kind step, String note) {}

    private static Outcome outcome(Negotiation call, Request request) {
        Dialogs dialogs = call.dialogs();
        if (request instanceof Request.Offer offer) {
            Negotiation next = (offer.side() == null ? call : call.with(offer.side()))
                    .with(dialogs.offer(offer.dialog(), new Offer(offer.from(), offer.sdp())))
                    .grouped(offer.groups(), offer.from(), offer.sdp());
            return new Outcome(next, Step.Kind.OFFER, offer.from().label());
        }
        if (request instanceof Request.Answer answer) {
            return new Outcome(
                    answered(call, answer), Step.Kind.ANSWER, answer.from().label());
        }
        if (request instanceof Request.AllowEarlyMedia early) {
            return new Outcome(call.with(dialogs.earlyMedia(early.dialog(), early.value())), Step.Kind.EARLY_MEDIA, "");
        }
        if (request instanceof Request.Confirm confirm) {
            return new Outcome(call.with(dialogs.confirm(confirm.dialog())), Step.Kind.CONFIRM, "");
        }
        if (request instanceof Request.Rollback rollback) {
            return new Outcome(call.with(dialogs.rollback(rollback.dialog(), rollback.from())), Step.Kind.ROLLBACK, "");
        }
        if (request instanceof Request.EndDialog end) {
            return new Outcome(call.with(dialogs.end(end.dialog())), Step.Kind.END_DIALOG, "");
        }
        if (request instanceof Request.OverrideGates gates) {
            return new Outcome(
                    call.with(gates.change()),
                    Step.Kind.OVERRIDE,
                    gates.change().closed() ? "closed" : "lifted");
        }
        return new Outcome(call, Step.Kind.REFRESH, "");
    }

    private static Negotiation answered(Negotiation call, Request.Answer answer) {
        Dialogs dialogs =
                call.dialogs().answer(answer.dialog(), new Answer(answer.from(), answer.sdp(), answer.provisional()));
        Negotiation next = call.with(dialogs.earlyMedia(answer.dialog(), answer.earlyMedia()));
        boolean ignored = !dialogs.isInForce(answer.from(), answer.sdp());
        return ignored && answer.groups() == null ? next : next.grouped(answer.groups(), answer.from(), answer.sdp());
    }

    private static Session.State state(Dialogs dialogs) {
        if (dialogs.confirmed()) {
            return Session.State.CONFIRMED;
        }
        return dialogs.isAnswered() ? Session.State.EARLY : Session.State.OFFERED;
    }

    /** Takes the Call-ID and the ICID where the request gives them. */
    private static Session named(Session session, Request request) {
        Identity identity = session.identity();
        String callId = identity.callId();
        String icid = identity.icid();
        if (request instanceof Request.Offer offer) {
            callId = offer.callId() == null ? callId : offer.callId();
            icid = offer.icid() == null ? icid : offer.icid();
        } else if (request instanceof Request.Answer answer && answer.icid() != null) {
            icid = answer.icid();
        }
        return session.with(new Identity(identity.id(), identity.token(), callId, icid, identity.created()));
    }
}
