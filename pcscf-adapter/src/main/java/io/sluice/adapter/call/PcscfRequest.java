package io.sluice.adapter.call;

import io.sluice.adapter.negotiation.EarlyMedia;
import io.sluice.adapter.negotiation.ExchangeLabel;
import io.sluice.adapter.negotiation.GateOverrides;
import io.sluice.adapter.negotiation.Party;
import io.sluice.adapter.negotiation.SessionSide;
import io.sluice.adapter.sdp.Sdp;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a P-CSCF can ask of a session. A {@code dialog} is the callee's tag. An {@code exchange} is the label that an offer
 * shares with its answers, confirmation and rollback.
 */
public sealed interface PcscfRequest {

    /** The address from which the UE signals, if an offer or answer gives it. */
    default @Nullable InetAddress ue() {
        return null;
    }

    /** The callee's tag, if the request names a dialog. */
    default @Nullable String dialog() {
        return null;
    }

    default CallDetails details() {
        return CallDetails.NONE;
    }

    /** Whether the P-CSCF can still turn away the SIP message behind it. */
    default boolean canBeRefused() {
        return false;
    }

    /**
     * What an offer or an INVITE says of its call besides the media.
     *
     * @param inResponse the offer came in a SIP response
     * @param proxy the name under which the SIP proxy asks for the calls that it is to hang up
     */
    record CallDetails(
            boolean emergency,
            boolean inResponse,
            @Nullable String caller,
            @Nullable String callee,
            @Nullable String proxy,
            @Nullable Duration ringTimeout) {
        public static final CallDetails NONE = new CallDetails(false, false, null, null, null, null);
    }

    /** An initial INVITE with no SDP. It creates the session. */
    record Invite(
            SessionSide side,
            @Nullable String icid,
            @Nullable String callId,
            @Nullable InetAddress ue,
            CallDetails details)
            implements PcscfRequest {
        @Override
        public boolean canBeRefused() {
            return true;
        }
    }

    /** An SDP offer. With no dialog it creates the session. */
    record Offer(
            Party from,
            Sdp sdp,
            @Nullable String dialog,
            @Nullable String icid,
            @Nullable String callId,
            @Nullable SessionSide side,
            @Nullable List<List<Integer>> groups,
            @Nullable ExchangeLabel exchange,
            @Nullable InetAddress ue,
            CallDetails details)
            implements PcscfRequest {

        @Override
        public boolean canBeRefused() {
            return !details.inResponse();
        }

        public Offer(
                Party from,
                Sdp sdp,
                @Nullable String dialog,
                @Nullable String icid,
                @Nullable String callId,
                @Nullable SessionSide side,
                @Nullable List<List<Integer>> groups) {
            this(from, sdp, dialog, icid, callId, side, groups, null, null, CallDetails.NONE);
        }

        public Offer(Party from, Sdp sdp, @Nullable String dialog) {
            this(from, sdp, dialog, null, null, null, null);
        }
    }

    /** An SDP answer. */
    record Answer(
            Party from,
            Sdp sdp,
            @Nullable String dialog,
            @Nullable String icid,
            @Nullable List<List<Integer>> groups,
            EarlyMedia earlyMedia,
            boolean provisional,
            @Nullable ExchangeLabel exchange,
            @Nullable InetAddress ue)
            implements PcscfRequest {
        public Answer(Party from, Sdp sdp, @Nullable String dialog) {
            this(from, sdp, dialog, null, null, EarlyMedia.NOT_GIVEN, false, null, null);
        }
    }

    /** The answer in a 2xx to an INVITE, and that 2xx's {@link Confirm}, as one write. */
    record ConfirmedAnswer(Answer answer) implements PcscfRequest {}

    /** A P-Early-Media header that came with no SDP. */
    record AllowEarlyMedia(@Nullable String dialog, EarlyMedia value) implements PcscfRequest {}

    /** A 2xx to an INVITE. */
    record Confirm(@Nullable String dialog, @Nullable ExchangeLabel exchange) implements PcscfRequest {
        public Confirm(@Nullable String dialog) {
            this(dialog, null);
        }
    }

    /** The offer of {@code from}, or of either side, was rejected. */
    record Rollback(
            @Nullable String dialog,
            @Nullable Party from,
            @Nullable ExchangeLabel exchange) implements PcscfRequest {
        public Rollback(@Nullable String dialog, @Nullable Party from) {
            this(dialog, from, null);
        }
    }

    /** An early dialog has ended. */
    record EndDialog(String dialog) implements PcscfRequest {}

    /** A session refresh with no SDP. */
    record Refresh() implements PcscfRequest {}

    /** An operator closes gates, or stops closing them. */
    record OverrideGates(GateOverrides.Change change) implements PcscfRequest {}

    /**
     * The call is over, unless the dialog is a fork that lost.
     *
     * @param bye until the call is confirmed only the dialog ends, since another fork may yet answer
     * @param proxy the SIP proxy that says so, which therefore need not hang up
     */
    record Release(
            @Nullable String dialog, boolean bye, @Nullable String proxy) implements PcscfRequest {
        public Release(@Nullable String dialog) {
            this(dialog, false, null);
        }
    }

    /** A release with no grace. */
    record Revoke() implements PcscfRequest {}
}
