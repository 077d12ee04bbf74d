package io.sluice.ggsn;

/** One REQ, from the moment it is wanted until it is answered: a UE's, or a repeat for resynchronization. */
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
        /** Sent, and given up on. It keeps its place, because the PDF may yet answer (RFC 2748 3.2). */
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
