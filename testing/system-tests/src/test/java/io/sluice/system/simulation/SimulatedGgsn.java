package io.sluice.system.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.go.Binding;
import io.sluice.go.Charging;
import io.sluice.go.Decision;
import io.sluice.go.DeleteReason;
import io.sluice.go.GateChange;
import io.sluice.go.GoCodec;
import io.sluice.go.GoMessage;
import io.sluice.go.Handle;
import io.sluice.go.Installed;
import io.sluice.system.simulation.ModelBearer.InstalledPolicy;
import java.net.InetAddress;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** A GGSN that carries out decisions, and objects to any that the standard forbids. */
final class SimulatedGgsn {
    final Map<Handle, Context> contexts = new LinkedHashMap<>();
    final Deque<GoMessage> toPdf = new ArrayDeque<>();
    final Deque<GoMessage> fromPdf = new ArrayDeque<>();

    private final Random random;
    private int handles;

    static final class Context {
        List<Binding> bindings;
        /** The bindings of a request that has not been answered. */
        List<Binding> asked;

        Installed installed = Installed.NOTHING;
        /** It has failed a decision, and so may hold less than the rules allow. */
        boolean failed;

        InstalledPolicy installedPolicy() {
            return InstalledPolicy.of(installed.authorization());
        }
    }

    SimulatedGgsn(Random random) {
        this.random = random;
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

    /** What was under way is lost; every installed context is repeated. */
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

    void receive() {
        GoMessage.DecisionMessage message =
                (GoMessage.DecisionMessage) GoCodec.decode(GoCodec.encode(fromPdf.remove()));
        Handle handle = message.handle();
        Context context = contexts.get(handle);
        if (context == null) {
            return;
        }
        Decision decision = message.decision();
        if (decision instanceof Decision.ChangeGates gates) {
            assertThat(context.failed || context.installed.authorization() != null)
                    .as("no gate decision precedes its authorization")
                    .isTrue();
            for (GateChange change : context.failed ? List.<GateChange>of() : gates.changes()) {
                assertThat(context.installedPolicy().gates())
                        .as("no gate decision repeats a state")
                        .containsEntry(
                                InstalledPolicy.name(change.direction(), change.gate()),
                                !change.gate().open());
            }
        }
        // A solicited decision is failed only if it is the first, which leaves no doubt about the bindings in force.
        boolean fails = (decision instanceof Decision.Authorize || decision instanceof Decision.ChangeGates)
                && (!message.solicited() || context.bindings == null)
                && random.nextInt(40) == 0;
        context.failed |= fails;
        if (!fails) {
            context.installed = context.installed.after(decision);
        }
        if (message.solicited()) {
            assertThat(context.asked)
                    .as("a solicited decision answers a request")
                    .isNotNull();
            context.bindings = decision instanceof Decision.Authorize && !fails ? context.asked : context.bindings;
            context.asked = null;
        }
        toPdf.add(new GoMessage.Report(
                handle, !fails, new Charging(InetAddress.getLoopbackAddress(), handle.value()), null));
        if (decision instanceof Decision.Revoke || context.bindings == null) {
            deactivate(handle);
        }
    }
}
