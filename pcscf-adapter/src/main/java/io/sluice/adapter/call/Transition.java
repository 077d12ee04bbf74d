package io.sluice.adapter.call;

import io.sluice.adapter.negotiation.Answer;
import io.sluice.adapter.negotiation.DialogSet;
import io.sluice.adapter.negotiation.Negotiation;
import io.sluice.adapter.negotiation.Offer;
import io.sluice.session.Labels;
import io.sluice.session.LadderStep;

/** A negotiation after one request, and the step that the request adds to the call's history. */
record Transition(Negotiation negotiation, LadderStep.Kind step, String note) {

    static Transition of(Negotiation call, PcscfRequest request) {
        DialogSet dialogs = call.dialogs();
        if (request instanceof PcscfRequest.Invite invite) {
            return new Transition(call.with(invite.side()).with(Negotiation.INVITED, ""), LadderStep.Kind.INVITE, "");
        }
        if (request instanceof PcscfRequest.Offer offer) {
            Negotiation next = (offer.side() == null ? call : call.with(offer.side()))
                    .with(dialogs.offer(offer.dialog(), new Offer(offer.from(), offer.sdp(), offer.exchange())))
                    .withGroups(offer.groups(), offer.from(), offer.sdp());
            return new Transition(next, LadderStep.Kind.OFFER, Labels.of(offer.from()));
        }
        if (request instanceof PcscfRequest.Answer answer) {
            return new Transition(applyAnswer(call, answer), LadderStep.Kind.ANSWER, Labels.of(answer.from()));
        }
        if (request instanceof PcscfRequest.AllowEarlyMedia early) {
            return new Transition(
                    call.with(dialogs.earlyMedia(early.dialog(), early.value())), LadderStep.Kind.EARLY_MEDIA, "");
        }
        if (request instanceof PcscfRequest.Confirm confirm) {
            return new Transition(
                    call.with(dialogs.confirm(confirm.dialog(), confirm.exchange())), LadderStep.Kind.CONFIRM, "");
        }
        if (request instanceof PcscfRequest.Rollback rollback) {
            return new Transition(
                    call.with(dialogs.rollback(rollback.dialog(), rollback.from(), rollback.exchange())),
                    LadderStep.Kind.ROLLBACK,
                    "");
        }
        if (request instanceof PcscfRequest.EndDialog end) {
            return new Transition(call.with(dialogs.end(end.dialog())), LadderStep.Kind.END_DIALOG, "");
        }
        if (request instanceof PcscfRequest.OverrideGates gates) {
            return new Transition(
                    call.with(gates.change()),
                    LadderStep.Kind.OVERRIDE,
                    gates.change().closed() ? "closed" : "lifted");
        }
        return new Transition(call, LadderStep.Kind.REFRESH, "");
    }

    private static Negotiation applyAnswer(Negotiation call, PcscfRequest.Answer answer) {
        DialogSet dialogs = call.dialogs().answer(answer.dialog(), answerOf(answer));
        Negotiation next = call.with(dialogs.earlyMedia(answer.dialog(), answer.earlyMedia()));
        boolean ignored = !dialogs.isInForce(answer.from(), answer.sdp());
        return ignored && answer.groups() == null
                ? next
                : next.withGroups(
                        answer.groups(), answer.from(), dialogs.asPaired(answer.dialog(), answer.from(), answer.sdp()));
    }

    static Answer answerOf(PcscfRequest.Answer request) {
        return new Answer(request.from(), request.sdp(), request.provisional(), request.exchange());
    }
}
