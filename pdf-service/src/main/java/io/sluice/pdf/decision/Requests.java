package io.sluice.pdf.decision;

import io.sluice.go.Binding;
import io.sluice.go.MalformedTokenException;
import io.sluice.go.Token;
import io.sluice.session.TokenId;
import io.sluice.session.media.FlowId;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the binding information of a REQ (TS 29.207 4.3.2.3). */
public final class Requests {
    private static final long MIX = 0x9E3779B97F4A7C15L;

    private Requests() {}

    public static Input.Request read(Peer peer, List<Binding> bindings) {
        return read(peer, bindings, false);
    }

    /** Reads a REQ that came between SSQ and SSC. */
    public static Input.Request readSynchronizing(Peer peer, List<Binding> bindings) {
        return read(peer, bindings, true);
    }

    private static Input.Request read(Peer peer, List<Binding> bindings, boolean synchronizing) {
        List<Input.Asked> asked = new ArrayList<>(bindings.size());
        for (Binding binding : bindings.subList(0, (int) Math.min(bindings.size(), peer.maxBindings()))) {
            merge(asked, ask(peer, binding));
        }
        return new Input.Request(asked, digest(asked), flaw(peer, bindings), synchronizing);
    }

    private static @Nullable String flaw(Peer peer, List<Binding> bindings) {
        if (bindings.isEmpty()) {
            return "the request has no binding information";
        }
        if (bindings.size() > peer.maxBindings()) {
            return "the request has " + bindings.size() + " bindings; the limit is " + peer.maxBindings();
        }
        long flows = 0;
        for (Binding binding : bindings) {
            if (binding.flows().isEmpty()) {
                return "a binding names no flow";
            }
            flows += binding.flows().size();
        }
        return flows > peer.maxFlows() ? "the request has " + flows + " flows; the limit is " + peer.maxFlows() : null;
    }

    private static Input.Asked ask(Peer peer, Binding binding) {
        List<FlowId> flows = flows(peer, binding);
        try {
            Token token = Token.parse(binding.token());
            if (!token.pdfName().equalsIgnoreCase(peer.rules().pdfName())) {
                return new Input.Asked(null, "a token names another PDF", flows);
            }
            return new Input.Asked(
                    TokenId.parse(token.sessionId().toByteArray()), "a token is not one that this PDF knows", flows);
        } catch (MalformedTokenException e) {
            return new Input.Asked(null, "a token is unreadable: " + e.getMessage(), flows);
        }
    }

    /** Two bindings with one token count as one. */
    private static void merge(List<Input.Asked> asked, Input.Asked next) {
        for (int i = 0; i < asked.size(); i++) {
            Input.Asked earlier = asked.get(i);
            if (next.token() != null && next.token().equals(earlier.token())) {
                Set<FlowId> flows = new LinkedHashSet<>(earlier.flows());
                flows.addAll(next.flows());
                asked.set(i, new Input.Asked(next.token(), next.fault(), List.copyOf(flows)));
                return;
            }
        }
        asked.add(next);
    }

    private static List<FlowId> flows(Peer peer, Binding binding) {
        Set<FlowId> flows = new LinkedHashSet<>();
        for (int i = 0; i < Math.min(binding.flows().size(), peer.maxFlows()); i++) {
            io.sluice.go.FlowId flow = binding.flows().get(i);
            flows.add(new FlowId(flow.component(), flow.flow()));
        }
        return List.copyOf(flows);
    }

    /** The digest is stored with each bearer, so this sum is part of the stored format. */
    private static long digest(List<Input.Asked> asked) {
        long digest = 0;
        for (Input.Asked each : asked) {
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
