package io.sluice.ggsn;

import io.sluice.go.QosClass;

/**
 * A UMTS traffic class with its handling priority, highest first. Each is the most that one authorized QoS class
 * allows (TS 29.207 table 4.3.1.1.1).
 */
public enum TrafficClass {
    CONVERSATIONAL("EF", 0),
    STREAMING("AF41", 0),
    INTERACTIVE_1("AF31", 1),
    INTERACTIVE_2("AF21", 2),
    INTERACTIVE_3("AF11", 3),
    BACKGROUND("BE", 0);

    private final String phb;
    private final int handlingPriority;

    TrafficClass(String phb, int handlingPriority) {
        this.phb = phb;
        this.handlingPriority = handlingPriority;
    }

    public static TrafficClass of(QosClass authorized) {
        return switch (authorized) {
            case A -> CONVERSATIONAL;
            case B -> STREAMING;
            case C -> INTERACTIVE_1;
            case D -> INTERACTIVE_2;
            case E -> INTERACTIVE_3;
            case F -> BACKGROUND;
        };
    }

    /** The Diffserv per-hop behavior, such as {@code EF}. */
    public String phb() {
        return phb;
    }

    /** 1 to 3 for the interactive class, and 0 for the classes that have none. */
    public int handlingPriority() {
        return handlingPriority;
    }

    /** Whether bearers of this class have a guaranteed bit rate. */
    public boolean isRealTime() {
        return this == CONVERSATIONAL || this == STREAMING;
    }

    boolean outranks(TrafficClass other) {
        return compareTo(other) < 0;
    }
}
