package io.sluice.pdf.decision;

import io.sluice.go.DeleteReason;
import io.sluice.go.ErrorCode;
import io.sluice.go.GoMessage;
import io.sluice.go.Usage;
import io.sluice.session.SessionKey;
import io.sluice.session.TokenId;
import io.sluice.session.media.FlowId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Something that happens to a handle. */
public sealed interface Input {
    /** RPT on a decision. */
    record Reported(GoMessage.Report report) implements Input {}

    /** RPT of a bit rate gone to or from zero. */
    record Used(Usage usage) implements Input {}

    /** DRQ. */
    record Deleted(DeleteReason reason) implements Input {}

    /** A session changed, or may have; null for any of the handle's own. */
    record Changed(@Nullable SessionKey session) implements Input {}

    /** The handle's {@link HandleState#deadline} has come. */
    record TimedOut() implements Input {}

    /** Two inputs, neither of them a REQ, that came close enough together to share a write. */
    record Both(Input first, Input second) implements Input {}

    /** A REQ that could not be read. */
    record Unreadable(ErrorCode error, int subCode) implements Input {}

    /**
     * A REQ, with its tokens read.
     *
     * @param digest the same for any request with the same tokens and flows, in any order
     * @param flaw why it is refused whatever the store holds, if it is
     * @param synchronizing whether it came between SSQ and SSC, and so may be a repeat
     */
    record Request(List<Asked> asked, long digest, @Nullable String flaw, boolean synchronizing) implements Input {}

    /**
     * The flows asked for under one token.
     *
     * @param token null if it is not one of this PDF's, and then {@code fault} says why
     */
    record Asked(@Nullable TokenId token, String fault, List<FlowId> flows) {}
}
