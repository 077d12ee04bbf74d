package io.sluice.pdf.decision;

import io.sluice.go.DeleteReason;
import io.sluice.go.ErrorCode;
import io.sluice.go.FlowId;
import io.sluice.go.GoMessage;
import io.sluice.go.Usage;
import io.sluice.session.SessionKey;
import io.sluice.session.TokenId;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Something that happens to a handle. */
public sealed interface HandleInput {
    /** The sessions that the input names. */
    default List<SessionKey> sessions() {
        return List.of();
    }

    /** Whether it ends with a DRQ. */
    default boolean deletes() {
        return (this instanceof Batch both ? both.second() : this) instanceof DeleteRequest;
    }

    /** RPT on a decision, or an unsolicited one with a failure or charging data. */
    record DecisionReport(GoMessage.Report report) implements HandleInput {}

    /** A solicited RPT that could not be read. It answers a decision, and does not say how. */
    record MalformedReport() implements HandleInput {}

    /** RPT of a bit rate gone to or from zero. */
    record UsageReport(Usage usage) implements HandleInput {}

    /** DRQ. */
    record DeleteRequest(DeleteReason reason) implements HandleInput {}

    /** A session changed, or may have; null for any of the handle's own. */
    record SessionChange(@Nullable SessionKey session) implements HandleInput {
        @Override
        public List<SessionKey> sessions() {
            return session == null ? List.of() : List.of(session);
        }
    }

    /** The handle's {@link HandleState#deadline} has come. {@code time} is by the clock that set the deadline. */
    record Timeout(Instant time) implements HandleInput {}

    /** A report and a delete that came close enough together to share a write. */
    record Batch(HandleInput first, HandleInput second) implements HandleInput {}

    /** A REQ that could not be read. */
    record MalformedRequest(ErrorCode error, int subCode) implements HandleInput {}

    /**
     * A REQ, with its tokens read.
     *
     * @param digest the same for any request with the same tokens and flows, in any order
     * @param defect why it is refused whatever the store holds, if it is
     * @param synchronizing whether it came between SSQ and SSC, and so may be a repeat
     */
    record AuthorizationRequest(
            List<RequestedBinding> bindings,
            long digest,
            @Nullable String defect,
            boolean synchronizing) implements HandleInput {
        @Override
        public List<SessionKey> sessions() {
            List<SessionKey> keys = new ArrayList<>(bindings.size());
            for (RequestedBinding binding : bindings) {
                if (binding.token() != null) {
                    keys.add(binding.token().key());
                }
            }
            return keys;
        }
    }

    /**
     * The flows asked for under one token.
     *
     * @param token null if it is not one of this PDF's, and then {@code whyUnknown} says why
     */
    record RequestedBinding(@Nullable TokenId token, String whyUnknown, List<FlowId> flows) {}
}
