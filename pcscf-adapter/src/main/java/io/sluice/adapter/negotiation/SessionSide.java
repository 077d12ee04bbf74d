package io.sluice.adapter.negotiation;

/** Whether the UE is the caller or the callee. */
public enum SessionSide {
    ORIGINATING,
    TERMINATING;

    public Party caller() {
        return this == ORIGINATING ? Party.UE : Party.NETWORK;
    }
}
