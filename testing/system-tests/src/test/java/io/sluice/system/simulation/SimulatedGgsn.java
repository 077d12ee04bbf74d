package io.sluice.system.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.go.Authorization;
import io.sluice.go.Binding;
import io.sluice.go.Charging;
import io.sluice.go.Decision;
import io.sluice.go.DeleteReason;
import io.sluice.go.DirectionPolicy;
import io.sluice.go.Gate;
import io.sluice.go.GateChange;
import io.sluice.go.GoCodec;
import io.sluice.go.GoMessage;
import io.sluice.go.Handle;
import io.sluice.go.Usage;
import io.sluice.system.simulation.ModelBearer.InstalledPolicy;
import java.net.InetAddress;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * A GGSN that does what the standard allows, however unhelpful: it fails decisions, sends reports that nobody asked for,
 * and may or may not report on an Error. It keeps its own filter rows, and shares no bookkeeping with the PDF.
 */
final class SimulatedGgsn {
    /** The codec numbers an authorization's filter rows from here, in the order of its gates. */
    private static final long FIRST_ROW = 101;

    final Map<Handle, Context> contexts = new LinkedHashMap<>();
    final Deque<GoMessage> toPdf = new ArrayDeque<>();
    final Deque<GoMessage> fromPdf = new ArrayDeque<>();
    /** The handles on which it has reported a failure or been late, and which the PDF may therefore revoke. */
    final Set<Handle> atFault = new HashSet<>();

    private final Random random;
    private final boolean reportsOnErrors;
    private final Consumer<Handle> onFailedModification;
    private int handles;

    private record FilterRow(String name, boolean open) {}

    static final class Context {
        List<Binding> bindings;
        /** The bindings of a request that has not been answered. */
        List<Binding> asked;
        /** It has failed a decision, and so may hold less than the rules allow. */
        boolean failed;

        private final Map<Long, FilterRow> rows = new TreeMap<>();
        private InstalledPolicy authorized;

        InstalledPolicy installedPolicy() {
            Map<String, Boolean> gates = new TreeMap<>();
            rows.values().forEach(row -> gates.merge(row.name(), row.open(), Boolean::logicalOr));
            return new InstalledPolicy(authorized.qosClass(), authorized.uplink(), authorized.downlink(), gates);
        }

        private void install(Authorization authorization) {
            authorized = InstalledPolicy.of(authorization);
            rows.clear();
            for (DirectionPolicy policy : authorization.directions()) {
                for (Gate gate : policy.gates()) {
                    rows.put(
                            FIRST_ROW + rows.size(),
                            new FilterRow(InstalledPolicy.name(policy.direction(), gate), gate.open()));
                }
            }
        }

        /** A gate decision carries its filter, and so overwrites whatever that row held (RFC 3084 2.3). */
        private void install(GateChange change) {
            String name = InstalledPolicy.name(change.direction(), change.gate());
            FilterRow before = rows.put(
                    change.filterRow(), new FilterRow(name, change.gate().open()));
            if (!failed) {
                assertThat(before)
                        .as("a gate decision moves a gate that its authorization installed")
                        .isEqualTo(new FilterRow(name, !change.gate().open()));
            }
        }
    }

    SimulatedGgsn(Random random, Consumer<Handle> onFailedModification) {
        this.random = random;
        this.onFailedModification = onFailedModification;
        reportsOnErrors = random.nextBoolean();
    }

    void activate(List<Binding> bindings) {
        Handle handle = Handle.of(++handles);
        contexts.put(handle, new Context());
        request(handle, bindings);
    }

    void request(Handle handle, List<Binding> bindings) {
        if (contexts.get(handle).asked == null) {
            contexts.get(handle).asked = bindings;
            toPdf.add(new GoMessage.AuthorizationRequest(handle, bindings));
        }
    }

    void deactivate(Handle handle) {
        contexts.remove(handle);
        toPdf.add(new GoMessage.Delete(handle, DeleteReason.TEAR));
    }

    /** An unsolicited report: a change of bit rate, charging data, or a failure. */
    void sendStrayReport(Handle handle) {
        int dice = random.nextInt(5);
        if (dice < 2) {
            toPdf.add(new GoMessage.UsageReport(handle, dice == 0 ? Usage.TO_ZERO : Usage.FROM_ZERO));
        } else {
            report(handle, dice < 4, false);
        }
    }

    /** What was under way is lost; every installed context is repeated, in one burst. */
    void reconnect() {
        toPdf.clear();
        fromPdf.clear();
        contexts.values().removeIf(context -> context.bindings == null);
        contexts.forEach((handle, context) -> {
            context.asked = null;
            request(handle, context.bindings);
        });
        toPdf.add(new GoMessage.SynchronizeComplete(null));
    }

    /** Whether a decision for this handle is on its way, or the report or DRQ that answers one. */
    boolean owesReport(Handle handle) {
        return !contexts.containsKey(handle)
                || fromPdf.stream()
                        .anyMatch(message ->
                                ((GoMessage.DecisionMessage) message).handle().equals(handle))
                || toPdf.stream()
                        .anyMatch(message -> message instanceof GoMessage.Report report
                                && report.solicited()
                                && report.handle().equals(handle));
    }

    void receive() {
        GoMessage.DecisionMessage message =
                (GoMessage.DecisionMessage) GoCodec.decode(GoCodec.encode(fromPdf.remove()));
        Handle handle = message.handle();
        Context context = contexts.get(handle);
        if (context == null) {
            return;
        }
        Decision decision = message.decision();
        boolean fails = (decision instanceof Decision.Authorize || decision instanceof Decision.ChangeGates)
                && random.nextInt(message.solicited() && context.bindings != null ? 6 : 40) == 0;
        context.failed |= fails;
        if (!fails && decision instanceof Decision.Authorize authorize) {
            context.install(authorize.authorization());
        } else if (!fails && decision instanceof Decision.ChangeGates gates) {
            gates.changes().forEach(context::install);
        }
        if (message.solicited()) {
            assertThat(context.asked)
                    .as("a solicited decision answers a request")
                    .isNotNull();
            if (fails && context.bindings != null) {
                onFailedModification.accept(handle);
            } else if (!fails && decision instanceof Decision.Authorize) {
                context.bindings = context.asked;
            }
            context.asked = null;
        }
        if (!(decision instanceof Decision.Failure)) {
            report(handle, !fails, true);
        } else if (reportsOnErrors) {
            toPdf.add(new GoMessage.Report(handle, random.nextBoolean(), null, null));
        }
        if (decision instanceof Decision.Revoke || context.bindings == null) {
            deactivate(handle);
        }
    }

    private void report(Handle handle, boolean success, boolean solicited) {
        if (!success) {
            atFault.add(handle);
        }
        Charging charging = new Charging(InetAddress.getLoopbackAddress(), handle.value());
        toPdf.add(new GoMessage.Report(handle, success, charging, null, solicited, null));
    }
}
