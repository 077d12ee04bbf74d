package io.sluice.gateway.ruleset;

/** The classes of a shaped link, most urgent first. The rules put a packet in one by setting its priority to the class's id. */
public enum LinkQueue {
    VOICE(1, 90),
    VIDEO(2, 2),
    SIGNALING(3, 5),
    DATA(4, 3);

    /** The handle of the gateway's root queue, by which it knows its own. */
    public static final String HANDLE = "51ce:";

    /** A class borrows what is free only if no class of a lower rank wants it. */
    public final int rank;

    /** The part of the link that it gets whatever the others send, so that a call can always be hung up. */
    public final int guaranteedPercent;

    LinkQueue(int rank, int guaranteedPercent) {
        this.rank = rank;
        this.guaranteedPercent = guaranteedPercent;
    }

    public String classId() {
        return HANDLE + rank + "0";
    }
}
