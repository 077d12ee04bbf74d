package io.sluice.gateway.bearer;

import io.sluice.gateway.ruleset.BearerGates;
import io.sluice.ggsn.ContextSnapshot;
import io.sluice.ggsn.Enforcer;
import io.sluice.ggsn.PdpContext;
import java.net.InetAddress;
import java.util.Locale;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** One PDP context of one session. It is the link from the GGSN's decisions to the {@link UserPlane}. */
final class EnforcedBearer implements Enforcer {
    final String session;
    final BearerGates gates;

    /** What the kernel has. Only the user plane's thread changes it. */
    volatile @Nullable ContextSnapshot enforced;

    /** Null until the activation has succeeded. */
    volatile @Nullable PdpContext context;

    /** These three are the {@link SilenceWatcher}'s. */
    boolean silent;

    long uplinkPackets;
    long quietSince;

    private final UserPlane userPlane;

    EnforcedBearer(String session, InetAddress ue, UserPlane userPlane) {
        this.session = session;
        this.gates = new BearerGates(ue);
        this.userPlane = userPlane;
    }

    @Override
    public CompletionStage<?> enforce(ContextSnapshot next) {
        return userPlane.submit(this, next);
    }

    @Override
    public CompletionStage<?> release() {
        return userPlane.submit(this, null);
    }

    @Nullable
    StoredBearer stored(@Nullable ContextSnapshot snapshot) {
        PdpContext active = context;
        return snapshot == null
                ? null
                : new StoredBearer(
                        session,
                        gates.ue(),
                        snapshot,
                        active == null ? "" : active.gcid().hex().toLowerCase(Locale.ROOT),
                        silent,
                        gates.counterState());
    }
}
