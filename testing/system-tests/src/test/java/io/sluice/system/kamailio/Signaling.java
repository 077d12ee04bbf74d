package io.sluice.system.kamailio;

import java.io.IOException;

/** One call's INVITE transactions, as they reach Sluice by some path. Transactions are numbered from 0. */
interface Signaling extends AutoCloseable {
    /** The two ends of a call, either of which may be the UE. */
    enum End {
        CALLER,
        CALLEE
    }

    String callId();

    /** Sends an INVITE with an offer, and returns its number. The first is from the caller. */
    int invite(End from, String sdp) throws IOException;

    /** A 183 that allows early media towards the caller. */
    void progress(int invite, String sdp) throws IOException;

    /** A 200. */
    void accept(int invite, String sdp) throws IOException;

    /** A 500. */
    void reject(int invite) throws IOException;

    @Override
    void close();
}
