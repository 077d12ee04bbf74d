package io.sluice.gateway.bearer;

import io.sluice.ggsn.Rejection;
import io.sluice.go.Binding;
import io.sluice.go.FlowId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A context could not be activated or modified. */
public final class BearerRefusedException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final Rejection rejection;
    private transient List<Integer> components = List.of();

    BearerRefusedException(Rejection rejection, @Nullable String cause) {
        super(cause, null, false, false);
        this.rejection = rejection;
    }

    /** The error that a UE would have got (TS 29.207 annex D). */
    public Rejection rejection() {
        return rejection;
    }

    /** The numbers of the components on the context that was refused; empty if the refusal is of the whole request. */
    public List<Integer> components() {
        return components;
    }

    BearerRefusedException of(Binding binding) {
        components = binding.flows().stream().map(FlowId::component).distinct().toList();
        return this;
    }
}
