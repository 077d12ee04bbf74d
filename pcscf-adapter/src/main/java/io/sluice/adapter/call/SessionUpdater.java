package io.sluice.adapter.call;

import io.sluice.adapter.negotiation.DialogSet;
import io.sluice.adapter.negotiation.LateMessages;
import io.sluice.adapter.negotiation.Negotiation;
import io.sluice.adapter.negotiation.NegotiationFormat;
import io.sluice.adapter.negotiation.Party;
import io.sluice.adapter.negotiation.RefusedException;
import io.sluice.adapter.policy.Network;
import io.sluice.adapter.policy.PolicySettings;
import io.sluice.adapter.policy.SessionPolicy;
import io.sluice.go.Octets;
import io.sluice.session.Booking;
import io.sluice.session.LadderStep;
import io.sluice.session.Session;
import io.sluice.session.SessionIdentity;
import io.sluice.session.SessionKey;
import io.sluice.session.Share;
import io.sluice.session.TaggedFields;
import io.sluice.session.TokenId;
import io.sluice.session.media.AuthorizedMedia;
import io.sluice.store.format.FormatException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** Applies a P-CSCF's request to a session. It does no I/O and keeps no state, so it is safe to run twice. */
public final class SessionUpdater {
    private final PolicySettings settings;
    private final NetworkRules networkRules;
    private final AdmissionRules admissionRules;
    private final CallTimeouts timeouts;
    private final int maxDialogs;
    private final Random random;

    /**
     * Calls under these settings.
     *
     * @param random makes the secrets of tokens; in service a {@link java.security.SecureRandom}
     */
    public SessionUpdater(
            PolicySettings settings, List<Network> networks, Duration lifetime, int maxDialogs, Random random) {
        this.networkRules = new NetworkRules(networks);
        this.admissionRules = new AdmissionRules(networks, settings);
        this.settings = settings;
        this.timeouts = new CallTimeouts(lifetime);
        this.maxDialogs = maxDialogs;
        this.random = random;
    }

    /** With the default settings. */
    public SessionUpdater(Random random) {
        this(PolicySettings.DEFAULT, List.of(), Duration.ofHours(12), 16, random);
    }

    /**
     * What came of a request.
     *
     * @param session null only after the release of a session that is not there
     * @param warnings why the request changed nothing, if it was late or repeated
     */
    public record Outcome(@Nullable Session session, List<String> warnings) {
        private Outcome(@Nullable Session session) {
            this(session, List.of());
        }
    }

    /** Whether the request would start a new session, with a new token. */
    public static boolean creates(@Nullable Session session, PcscfRequest request) {
        if (request instanceof PcscfRequest.Invite) {
            return session == null || session.isReleased();
        }
        if (!(request instanceof PcscfRequest.Offer offer) || offer.dialog() != null) {
            return false;
        }
        return session == null || (session.isReleased() && !belongsTo(session, offer));
    }

    /** The session of {@link #update}. */
    public @Nullable Session apply(String id, @Nullable Session session, PcscfRequest request, Instant now) {
        return update(id, session, request, now).session();
    }

    /** {@link #update} for a call that gets all that it asks for. */
    public Outcome update(String id, @Nullable Session session, PcscfRequest request, Instant now) {
        return update(id, session, request, null, now);
    }

    /**
     * Carries out a request.
     *
     * @param room if given, the call is authorized no more than this share of its network
     * @throws RefusedException if the request does not fit the session's state
     * @throws io.sluice.adapter.sdp.SdpException if an answer does not fit its offer
     */
    public Outcome update(
            String id, @Nullable Session session, PcscfRequest request, @Nullable Share room, Instant now) {
        if (request instanceof PcscfRequest.ConfirmedAnswer both) {
            PcscfRequest.Answer answer = both.answer();
            Outcome answered = update(id, session, answer, room, now);
            PcscfRequest confirm = new PcscfRequest.Confirm(answer.dialog(), answer.exchange());
            return new Outcome(
                    update(id, answered.session(), confirm, room, now).session(), answered.warnings());
        }
        if (request instanceof PcscfRequest.Release release) {
            String dialog = release.dialog();
            return release.bye() && dialog != null && session != null && isRinging(session)
                    ? update(id, session, new PcscfRequest.EndDialog(dialog), room, now)
                    : new Outcome(session == null ? null : release(session, release, now));
        }
        if (request instanceof PcscfRequest.Revoke) {
            return new Outcome(session == null ? null : revoke(session, now));
        }
        if (creates(session, request)) {
            SessionIdentity identity =
                    new SessionIdentity(id, TokenId.issue(SessionKey.of(id), random), null, null, now);
            Party caller =
                    request instanceof PcscfRequest.Offer offer ? offer.from() : Party.UE; // An INVITE names its side.
            return new Outcome(
                    negotiate(Session.open(session, identity, now), Negotiation.start(caller), request, room, now));
        }
        if (session == null) {
            throw RefusedException.unknownSession(id);
        }
        if (session.isReleased()) {
            if (request instanceof PcscfRequest.Offer offer && offer.dialog() == null) {
                return new Outcome(session, List.of(ignored("offer", "it belongs to the call that was released")));
            }
            throw RefusedException.wrongState("the session is released; only an offer with no dialog starts it anew");
        }
        Negotiation before = NegotiationFormat.read(session.negotiation());
        String late = lateness(new LateMessages(before.dialogs()), request);
        return late == null
                ? new Outcome(negotiate(session, before, request, room, now))
                : new Outcome(afterLate(session, before, request, now), List.of(late));
    }

    private static boolean belongsTo(Session session, PcscfRequest.Offer offer) {
        return offer.exchange() != null
                && new LateMessages(
                                NegotiationFormat.read(session.negotiation()).dialogs())
                        .isKnown(offer.exchange());
    }

    /** The warning for a request that comes too late; null for any other. */
    private static @Nullable String lateness(LateMessages late, PcscfRequest request) {
        String what = "";
        String cause = null;
        if (request instanceof PcscfRequest.Offer offer) {
            what = "offer";
            cause = late.offer(offer.dialog(), offer.exchange());
        } else if (request instanceof PcscfRequest.Answer answer) {
            what = "answer";
            cause = late.answer(answer.dialog(), Transition.answerOf(answer));
        } else if (request instanceof PcscfRequest.Confirm confirm) {
            what = "confirmation";
            cause = late.confirm(confirm.dialog(), confirm.exchange());
        } else if (request instanceof PcscfRequest.Rollback rollback) {
            what = "rollback";
            cause = late.rollback(rollback.dialog(), rollback.exchange());
        }
        return cause == null ? null : ignored(what, cause);
    }

    private static String ignored(String what, String cause) {
        return "the " + what + " is ignored: " + cause;
    }

    /** A rollback that has overtaken its offer undoes nothing, but is remembered so that the offer is ignored too. */
    private static Session afterLate(Session session, Negotiation before, PcscfRequest request, Instant now) {
        if (!(request instanceof PcscfRequest.Rollback)) {
            return session;
        }
        Octets remembered =
                NegotiationFormat.write(Transition.of(before, request).negotiation());
        return remembered.equals(session.negotiation())
                ? session
                : session.withNegotiation(session.state(), remembered, session.media(), now);
    }

    private static boolean isRinging(Session session) {
        return session.state() == Session.State.OFFERED || session.state() == Session.State.EARLY;
    }

    private static Session release(Session session, PcscfRequest.Release request, Instant now) {
        String dialog = request.dialog();
        if (dialog != null && isLosingFork(session, dialog)) {
            return session;
        }
        Session told = request.proxy() == null
                ? session
                : session.with(session.tagged().with(Session.PROXY, null));
        return told.isReleased() ? told : told.release(now).with(new LadderStep(now, LadderStep.Kind.RELEASE, ""));
    }

    /** If the dialogs cannot be read, the release counts: doubt must not keep a gate open. */
    private static boolean isLosingFork(Session session, String dialog) {
        try {
            return NegotiationFormat.read(session.negotiation()).dialogs().isLosingFork(dialog);
        } catch (FormatException unreadable) {
            return false;
        }
    }

    private static Session revoke(Session session, Instant now) {
        Session revoked = session.revoke(now);
        return revoked.equals(session) ? session : revoked.with(new LadderStep(now, LadderStep.Kind.REVOKE, ""));
    }

    private Session negotiate(
            Session session, Negotiation before, PcscfRequest request, @Nullable Share room, Instant now) {
        Negotiation noted = timeouts.note(session, networkRules.note(before, request), request, now);
        Transition outcome = Transition.of(noted, request);
        AdmissionRules.Admitted admitted =
                admissionRules.size(before, outcome.negotiation(), request, Booking.of(session), room);
        Negotiation after = admitted.negotiation();
        DialogSet dialogs = after.dialogs();
        if (dialogs.all().size() > Math.max(maxDialogs, before.dialogs().all().size())) {
            throw RefusedException.wrongState("too many dialogs: the limit is " + maxDialogs + " early dialogs");
        }
        AuthorizedMedia media = new AuthorizedMedia(
                dialogs.isAnswered(),
                SessionPolicy.of(after, settings).components(),
                after.groups().numbers());
        Session negotiated = withIdentifiers(session, request)
                .withNegotiation(state(dialogs), NegotiationFormat.write(after), media, now)
                .withExpiry(now.plus(timeouts.lifetime(after)))
                .with(new LadderStep(now, outcome.step(), outcome.note())
                        .about(before.dialogs().confirmed() ? null : request.dialog()));

        return AdmissionRules.book(networkRules.place(negotiated, after, now), after.ue(), admitted.share());
    }

    private static Session.State state(DialogSet dialogs) {
        if (dialogs.confirmed()) {
            return Session.State.CONFIRMED;
        }
        return dialogs.isAnswered() ? Session.State.EARLY : Session.State.OFFERED;
    }

    /** Takes the Call-ID, the ICID, the parties and the proxy where the request gives them. */
    private static Session withIdentifiers(Session session, PcscfRequest request) {
        SessionIdentity identity = session.identity();
        String callId = identity.callId();
        String icid = identity.icid();
        if (request instanceof PcscfRequest.Offer offer) {
            callId = offer.callId() == null ? callId : offer.callId();
            icid = offer.icid() == null ? icid : offer.icid();
        } else if (request instanceof PcscfRequest.Invite invite) {
            callId = invite.callId() == null ? callId : invite.callId();
            icid = invite.icid() == null ? icid : invite.icid();
        } else if (request instanceof PcscfRequest.Answer answer && answer.icid() != null) {
            icid = answer.icid();
        }
        PcscfRequest.CallDetails details = request.details();
        TaggedFields named = session.tagged()
                .withIfGiven(Session.CALLER, details.caller())
                .withIfGiven(Session.CALLEE, details.callee())
                .withIfGiven(Session.PROXY, details.proxy());
        return session.with(new SessionIdentity(identity.id(), identity.token(), callId, icid, identity.created()))
                .with(named);
    }
}
