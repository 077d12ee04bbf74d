package io.sluice.pdf.decision;

import io.sluice.session.Session;
import io.sluice.session.SessionKey;
import java.util.List;
import java.util.Map;

/**
 * The result of one input. The sessions are stored first; only then is the state kept and are the decisions sent.
 *
 * @param failures why the GGSN has not carried out a decision, for each such decision
 * @param replaced the GGSN has a newer connection, so this one must change nothing and close
 */
public record DecisionResult(
        HandleState state,
        Map<SessionKey, Session> sessions,
        List<OutgoingDecision> decisions,
        List<String> failures,
        boolean replaced) {}
