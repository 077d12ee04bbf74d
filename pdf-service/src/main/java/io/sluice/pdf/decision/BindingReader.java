package io.sluice.pdf.decision;

import io.sluice.go.Binding;
import io.sluice.go.FlowId;
import io.sluice.go.MalformedTokenException;
import io.sluice.go.Token;
import io.sluice.session.TokenId;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the binding information of a REQ (TS 29.207 4.3.2.3). */
public final class BindingReader {
    private static final long MIX = 0x9E3779B97F4A7C15L;

    private BindingReader() {}

    public static HandleInput.AuthorizationRequest read(PepProfile pep, List<Binding> bindings) {
        return read(pep, bindings, false);
    }

    /** Reads a REQ that came between SSQ and SSC. */
    public static HandleInput.AuthorizationRequest readSynchronizing(PepProfile pep, List<Binding> bindings) {
        return read(pep, bindings, true);
    }

    private static HandleInput.AuthorizationRequest read(
            PepProfile pep, List<Binding> bindings, boolean synchronizing) {
        List<HandleInput.RequestedBinding> asked = new ArrayList<>(bindings.size());
        for (Binding binding : bindings.subList(0, (int) Math.min(bindings.size(), pep.maxBindings()))) {
            merge(asked, readBinding(pep, binding));
        }
        return new HandleInput.AuthorizationRequest(asked, digest(asked), findDefect(pep, bindings), synchronizing);
    }

    private static @Nullable String findDefect(PepProfile pep, List<Binding> bindings) {
        if (bindings.isEmpty()) {
            return "the request has no binding information";
        }
        if (bindings.size() > pep.maxBindings()) {
            return "the request has " + bindings.size() + " bindings; the limit is " + pep.maxBindings();
        }
        long flows = 0;
        for (Binding binding : bindings) {
            if (binding.flows().isEmpty()) {
                return "a binding names no flow";
            }
            flows += binding.flows().size();
        }
        return flows > pep.maxFlows() ? "the request has " + flows + " flows; the limit is " + pep.maxFlows() : null;
    }

    private static HandleInput.RequestedBinding readBinding(PepProfile pep, Binding binding) {
        List<FlowId> flows = flows(pep, binding);
        try {
            Token token = Token.parse(binding.token());
            if (!token.pdfName().equalsIgnoreCase(pep.settings().pdfName())) {
                return new HandleInput.RequestedBinding(null, "a token names another PDF", flows);
            }
            return new HandleInput.RequestedBinding(
                    TokenId.parse(token.sessionId().toByteArray()), "a token is not one that this PDF knows", flows);
        } catch (MalformedTokenException e) {
            return new HandleInput.RequestedBinding(null, "a token is unreadable: " + e.getMessage(), flows);
        }
    }

    /** Two bindings with one token count as one. */
    private static void merge(List<HandleInput.RequestedBinding> asked, HandleInput.RequestedBinding next) {
        for (int i = 0; i < asked.size(); i++) {
            HandleInput.RequestedBinding earlier = asked.get(i);
            if (next.token() != null && next.token().equals(earlier.token())) {
                Set<FlowId> flows = new LinkedHashSet<>(earlier.flows());
                flows.addAll(next.flows());
                asked.set(i, new HandleInput.RequestedBinding(next.token(), next.whyUnknown(), List.copyOf(flows)));
                return;
            }
        }
        asked.add(next);
    }

    private static List<FlowId> flows(PepProfile pep, Binding binding) {
        Set<FlowId> flows = new LinkedHashSet<>();
        for (int i = 0; i < Math.min(binding.flows().size(), pep.maxFlows()); i++) {
            flows.add(binding.flows().get(i));
        }
        return List.copyOf(flows);
    }

    /** The digest is stored with each bearer, so this sum is part of the stored format. */
    private static long digest(List<HandleInput.RequestedBinding> asked) {
        long digest = 0;
        for (HandleInput.RequestedBinding each : asked) {
            long token = each.token() == null
                    ? 0
                    : ByteBuffer.wrap(each.token().secret().toByteArray()).getLong();
            for (FlowId flow : each.flows()) {
                long mixed = (token ^ ((long) flow.component() << 16 | flow.flow())) * MIX;
                digest += (mixed ^ (mixed >>> 32)) * MIX;
            }
        }
        return digest;
    }
}
