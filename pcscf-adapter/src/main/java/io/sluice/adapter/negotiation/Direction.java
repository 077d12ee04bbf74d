package io.sluice.adapter.negotiation;

/** Uplink is from the UE, downlink towards it. */
public enum Direction {
    UPLINK,
    DOWNLINK;

    public Party sender() {
        return this == UPLINK ? Party.UE : Party.NETWORK;
    }

    public Party receiver() {
        return sender().other();
    }
}
