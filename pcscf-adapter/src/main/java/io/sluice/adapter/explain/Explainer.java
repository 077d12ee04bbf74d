package io.sluice.adapter.explain;

import static java.util.Objects.requireNonNull;

import io.sluice.adapter.call.PcscfRequest;
import io.sluice.adapter.call.SessionUpdater;
import io.sluice.adapter.explain.Explanation.ExplainedBearer;
import io.sluice.adapter.explain.Explanation.ExplainedComponent;
import io.sluice.adapter.explain.Explanation.ExplainedDialog;
import io.sluice.adapter.explain.Explanation.ExplainedDirection;
import io.sluice.adapter.explain.Explanation.ExplainedFlow;
import io.sluice.adapter.explain.Explanation.ExplainedRefusal;
import io.sluice.adapter.explain.Explanation.Finding;
import io.sluice.adapter.explain.Explanation.SdpLine;
import io.sluice.adapter.negotiation.Dialog;
import io.sluice.adapter.negotiation.Negotiation;
import io.sluice.adapter.negotiation.NegotiationFormat;
import io.sluice.adapter.negotiation.Party;
import io.sluice.adapter.policy.DialogPolicy;
import io.sluice.adapter.policy.DialogPolicy.ComponentPolicy;
import io.sluice.adapter.policy.DialogPolicy.FlowDirectionPolicy;
import io.sluice.adapter.policy.PolicySettings;
import io.sluice.adapter.policy.Reason;
import io.sluice.adapter.policy.SessionPolicy;
import io.sluice.adapter.sdp.Sdp;
import io.sluice.session.AuthorizedQos;
import io.sluice.session.Bearer;
import io.sluice.session.Labels;
import io.sluice.session.LadderStep;
import io.sluice.session.Session;
import io.sluice.session.SessionEvent;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Runs the deciding code again on a session's stored facts, and words the reasons that it gives. */
public final class Explainer {
    private final PolicySettings settings;

    public Explainer(PolicySettings settings) {
        this.settings = settings;
    }

    /** Explains a call that was confirmed after this one offer and answer. */
    public Explanation explain(Party offerer, Sdp offer, Sdp answer) {
        SessionUpdater updater = new SessionUpdater(settings, List.of(), Duration.ZERO, 1, new Random(0));
        Session session = null;
        for (PcscfRequest request : List.of(
                new PcscfRequest.Offer(offerer, offer, null),
                new PcscfRequest.Answer(offerer.other(), answer, null),
                new PcscfRequest.Confirm(null))) {
            session = updater.apply("example", session, request, Instant.EPOCH);
        }
        return explain(requireNonNull(session), Enforcement.NO_CONNECTIONS);
    }

    public Diagnosis diagnose(Session session, Enforcement enforcement, @Nullable CallTraffic traffic) {
        return Diagnosis.of(
                session,
                SessionPolicy.of(NegotiationFormat.read(session.negotiation()), settings),
                enforcement,
                traffic);
    }

    public Explanation explain(Session session, Enforcement enforcement) {
        Negotiation negotiation = NegotiationFormat.read(session.negotiation());
        SessionPolicy policy = SessionPolicy.of(negotiation, settings);
        List<DialogPolicy> dialogs = (session.isReleased() ? policy.released() : policy).dialogs();
        return new Explanation(
                session.id(),
                Labels.of(session.state()),
                summary(session, dialogs),
                dialogs.stream().map(Explainer::dialog).toList(),
                bearers(session, enforcement),
                refusals(session),
                warnings(session, negotiation, policy));
    }

    private static List<String> warnings(Session session, Negotiation negotiation, SessionPolicy policy) {
        List<String> warnings = new ArrayList<>();
        MissingBearer.of(session)
                .forEach(missing ->
                        warnings.add("component " + missing.component() + " has no bearer: " + missing.cause()));
        warnings.addAll(negotiation.warnings());
        if (!session.isReleased()
                && session.media().answered()
                && !policy.components().equals(session.media().components())) {
            warnings.add(
                    "the settings have changed since this call's last request; it keeps its flows until its next, and the reasons here are for the new settings");
        }
        return warnings;
    }

    private static String summary(Session session, List<DialogPolicy> answered) {
        int dialogs = answered.size();
        long forks = session.history().steps().stream()
                .filter(step -> step.kind() == LadderStep.Kind.ANSWER
                        && !step.time().isBefore(session.identity().created()))
                .map(step -> step.tagged().get(LadderStep.SUBJECT))
                .filter(Objects::nonNull)
                .distinct()
                .count();
        if (dialogs == 1 && forks > 1) {
            return "The call forked into " + forks + " dialogs. Only "
                    + answered.get(0).dialog().tag() + " is left, and decides alone.";
        }
        return switch (dialogs) {
            case 0 ->
                "No dialog has an answer: no new bearer is authorized, and any that is installed has its gates closed.";
            case 1 -> "One dialog has an answer, and decides alone.";
            default ->
                "The call has forked into " + dialogs
                        + " dialogs. A flow has the filters of them all, and the highest class and rate of any.";
        };
    }

    private static ExplainedDialog dialog(DialogPolicy policy) {
        Dialog dialog = policy.dialog();
        String earlyMedia =
                dialog.earlyMedia().values().stream().map(Labels::of).collect(Collectors.joining(", "));
        return new ExplainedDialog(
                dialog.tag().isEmpty() ? null : dialog.tag(),
                Labels.of(requireNonNull(dialog.current()).offer().from()),
                earlyMedia.isEmpty() ? null : earlyMedia,
                policy.components().stream().map(Explainer::component).toList());
    }

    private static ExplainedComponent component(ComponentPolicy component) {
        List<ExplainedFlow> flows = component.flows().stream()
                .map(flow -> new ExplainedFlow(
                        flow.number(), Labels.of(flow.kind()), direction(flow.uplink()), direction(flow.downlink())))
                .toList();
        return new ExplainedComponent(
                component.stream().number(),
                component.type().word(),
                finding(component.qosClass().name(), component.classReason()),
                flows);
    }

    private static ExplainedDirection direction(FlowDirectionPolicy lane) {
        Finding<Long> rate = finding(lane.rate().value(), lane.rate().reason());
        if (lane.filter() == null) {
            return new ExplainedDirection(rate, finding(null, lane.filterReason()), null);
        }
        return new ExplainedDirection(
                rate,
                finding(DisplayText.filter(lane.filter()), lane.filterReason()),
                finding(DisplayText.gate(lane.gate().open()), lane.gate().reason()));
    }

    private static <T> Finding<T> finding(@Nullable T value, Reason reason) {
        List<SdpLine> lines = reason.lines().stream()
                .map(cited -> new SdpLine(
                        cited.fact().text(),
                        cited.fact().line(),
                        cited.end().isOfferer() ? "offer" : "answer",
                        Labels.of(cited.end().party())))
                .toList();
        return new Finding<>(value, Labels.of(reason.rule()), reason.rule().sentence(), lines);
    }

    private static List<ExplainedBearer> bearers(Session session, Enforcement enforcement) {
        List<ExplainedBearer> bearers = new ArrayList<>();
        for (Bearer bearer : session.bearers()) {
            AuthorizedQos qos = bearer.qos();
            if (qos != null) {
                String because = "the highest class of its flows, and the sum of their rates"
                        + (qos.capped() ? ", cut to sluice.qos.max-bearer-rate" : "");
                bearers.add(new ExplainedBearer(
                        bearer.connection().pep(),
                        Labels.hex(bearer.handle()),
                        qos.qosClass(),
                        qos.uplink(),
                        qos.downlink(),
                        because,
                        enforcement.isInForce(bearer),
                        enforcement.whyNotInForce(bearer)));
            }
        }
        return bearers;
    }

    private static List<ExplainedRefusal> refusals(Session session) {
        List<ExplainedRefusal> refusals = new ArrayList<>();
        for (SessionEvent event : session.history().events()) {
            SessionEvent.BearerSummary bearer = event.bearer();
            if (event.type() == SessionEvent.Type.BEARER_REFUSED && bearer != null) {
                refusals.add(new ExplainedRefusal(
                        event.time().toString(),
                        bearer.pep(),
                        Labels.hex(bearer.handle()),
                        DisplayText.flows(bearer.flows()),
                        event.reason(),
                        event.detail()));
            }
        }
        return refusals;
    }
}
