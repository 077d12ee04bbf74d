package io.sluice.ggsn;

/** One REQ, from being queued until being answered. It is a UE's request, or a repeat for resynchronization. */
final class PendingRequest {
    final RequestState state;
    final UeRequest ueRequest;
    final Kind kind;
    Stage stage = Stage.WAITING;

    enum Kind {
        UE,
        REPEAT
    }

    enum Stage {
        WAITING,
        SENT,
        /** Sent and timed out. The request stays in the queue, because the PDF may still answer it (RFC 2748 3.2). */
        OVERDUE
    }

    PendingRequest(RequestState state, UeRequest ueRequest, Kind kind) {
        this.state = state;
        this.ueRequest = ueRequest;
        this.kind = kind;
    }

    void reject(RejectedException rejection) {
        ueRequest.result().completeExceptionally(rejection);
    }
}
