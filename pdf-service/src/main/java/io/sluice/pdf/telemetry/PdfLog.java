package io.sluice.pdf.telemetry;

import io.netty.util.NetUtil;
import io.sluice.go.Decision;
import io.sluice.go.Filter;
import io.sluice.go.Handle;
import io.sluice.go.PortRange;
import io.sluice.pdf.decision.OutgoingDecision;
import io.sluice.session.Labels;
import io.sluice.session.RevocationReason;
import io.sluice.session.Session;
import java.util.Collection;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/**
 * The log of connections and decisions. The PEPID, handle and session ids are fields of a structured log as well as part
 * of the line. What a peer can cause is throttled, so that no peer can fill a disk.
 */
public final class PdfLog {
    private static final Logger LOG = LoggerFactory.getLogger("io.sluice.pdf.decisions");
    private static final int LINES_A_SECOND = 50;
    private static final Set<String> ROUTINE = Set.of(
            OutgoingDecision.REQUEST,
            OutgoingDecision.RESYNCHRONIZATION,
            OutgoingDecision.SESSION_CHANGE,
            OutgoingDecision.REFUSED,
            RevocationReason.SESSION_RELEASE.label());

    /** A Call-ID is the caller's text, and must not start a line of its own. */
    private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}]");

    private static long second;
    private static int lines;

    private PdfLog() {}

    /** Routine decisions are logged at DEBUG, the rest at INFO. */
    public static void decision(String pep, Handle handle, OutgoingDecision outgoing, Collection<Session> sessions) {
        boolean routine = ROUTINE.contains(outgoing.reason());
        if (routine ? !LOG.isDebugEnabled() : !withinRateLimit()) {
            return;
        }
        String ids = sessions.stream().map(Session::id).collect(Collectors.joining(","));
        String outcome = PdfMetrics.outcome(outgoing);
        LOG.atLevel(routine ? Level.DEBUG : Level.INFO)
                .addKeyValue("pep", pep)
                .addKeyValue("handle", Labels.hex(handle.value()))
                .addKeyValue("session", ids)
                .addKeyValue("outcome", outcome)
                .addKeyValue("reason", outgoing.reason())
                .log(
                        "{} handle {} session [{}]: {} ({}) {}",
                        pep,
                        Labels.hex(handle.value()),
                        ids,
                        outcome,
                        outgoing.reason(),
                        outgoing.decision() instanceof Decision.ChangeGates gates ? inWords(gates) : outgoing.detail());
    }

    /** The GGSN has not carried out a decision, so a call may be mute. */
    public static void failure(String pep, Handle handle, String cause, Collection<Session> sessions) {
        if (!withinRateLimit()) {
            return;
        }
        String ids = sessions.stream().map(Session::id).collect(Collectors.joining(","));
        String callIds = sessions.stream()
                .map(session -> session.identity().callId())
                .filter(Objects::nonNull)
                .map(callId -> CONTROL.matcher(callId).replaceAll("?"))
                .collect(Collectors.joining(","));
        LOG.atWarn()
                .addKeyValue("pep", pep)
                .addKeyValue("handle", Labels.hex(handle.value()))
                .addKeyValue("session", ids)
                .addKeyValue("callId", callIds)
                .log(
                        "{} handle {} session [{}] Call-ID [{}]: a decision failed: {}",
                        pep,
                        Labels.hex(handle.value()),
                        ids,
                        callIds,
                        cause);
    }

    /** {@code peer} is a PEPID or, before there is one, an address. */
    public static void connection(String peer, String what) {
        if (withinRateLimit()) {
            LOG.atInfo().addKeyValue("pep", peer).log("{}: {}", peer, what);
        }
    }

    public static void replaced(String pep, String oldAddress, String newAddress) {
        if (withinRateLimit()) {
            LOG.atWarn()
                    .addKeyValue("pep", pep)
                    .log(
                            "{}: a connection from {} has replaced the open one from {}. If these are two GGSNs, give each a PEPID of its own",
                            pep,
                            newAddress,
                            oldAddress);
        }
    }

    public static void fault(String pep, Throwable fault) {
        if (withinRateLimit()) {
            LOG.atError().addKeyValue("pep", pep).setCause(fault).log("{}: an input could not be handled", pep);
        }
    }

    /** Such as "open uplink to 192.0.2.1 port 4000, close downlink to 198.51.100.9 port 6000". */
    private static String inWords(Decision.ChangeGates gates) {
        return gates.changes().stream()
                .map(change -> {
                    Filter filter = change.gate().filter();
                    return (change.gate().open() ? "open " : "close ") + Labels.of(change.direction()) + " to "
                            + NetUtil.toAddressString(filter.destination().address())
                            + (filter.destinationPorts().equals(PortRange.ANY)
                                    ? ""
                                    : " port " + filter.destinationPorts().min());
                })
                .collect(Collectors.joining(", "));
    }

    private static synchronized boolean withinRateLimit() {
        long now = TimeUnit.NANOSECONDS.toSeconds(System.nanoTime());
        if (now != second) {
            if (lines > LINES_A_SECOND) {
                LOG.info("{} lines were left out", lines - LINES_A_SECOND);
            }
            second = now;
            lines = 0;
        }
        return ++lines <= LINES_A_SECOND;
    }
}
