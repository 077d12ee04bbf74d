package io.sluice.go;

import org.jspecify.annotations.Nullable;

/** Writes one message: its header, its objects, and the rows within its Named objects. */
final class ObjectWriter {
    private static final int NONE = -1;

    private final MessageBuffer out;
    private final BerWriter ber;

    /** The open Named object, with the Context and Flags before it if it is a decision's. */
    private int preambleStart;

    private int namedStart = NONE;

    /** The row, or other COPS-PR objects that must stay together, now being written. */
    private int itemStart = NONE;

    private int epdStart = NONE;

    ObjectWriter(MessageBuffer out) {
        this.out = out;
        this.ber = new BerWriter(out);
    }

    ObjectWriter header(Operation operation, int clientType, int flags) {
        out.int32((Cops.VERSION << 4 | flags) << 24 | operation.code() << 16 | clientType)
                .int32(0);
        return this;
    }

    /** The header of a Go message, and its handle if it has one. */
    ObjectWriter header(Operation operation, int flags, @Nullable Handle handle) {
        header(operation, GoMessage.CLIENT_TYPE, flags);
        return handle == null ? this : object(Cops.HANDLE, handle.value().array());
    }

    /** An object whose body is two 16-bit fields. */
    ObjectWriter object(int kind, int high, int low) {
        out.int32(8 << 16 | kind).int32(high << 16 | low);
        return this;
    }

    ObjectWriter object(int kind, byte[] body) {
        int start = open(kind);
        out.bytes(body);
        close(start);
        return this;
    }

    /** Opens a Named ClientSI object for the rows that follow. */
    void clientData() {
        preambleStart = out.length();
        namedStart = open(Cops.NAMED_CLIENT_SI);
    }

    /** A decision with no data. */
    void decision(int messageType, int command, int flags) {
        closeNamed();
        preambleStart = out.length();
        object(Cops.CONTEXT, Cops.CONFIGURATION, messageType).object(Cops.DECISION_FLAGS, command, flags);
    }

    /** Opens a decision for the rows or PRIDs that follow. */
    void decisionData(int messageType, int command) {
        decision(messageType, command, 0);
        namedStart = open(Cops.NAMED_DECISION_DATA);
    }

    /** Begins a row. Write its attributes, less the instance number, to the result. */
    BerWriter row(PibClass type, long instance) {
        prid(type, instance);
        epdStart = open(Cops.EPD);
        return type.hasInstanceColumn() ? ber.unsigned(instance) : ber;
    }

    void prid(PibClass type, long instance) {
        nextItem();
        open(Cops.PRID);
        ber.prid(type, instance);
        close(itemStart);
    }

    /** A PPRID or an ErrorPRID. */
    ObjectWriter oid(int kind, byte[] content) {
        nextItem();
        open(kind);
        ber.oid(content);
        close(itemStart);
        return this;
    }

    void finish() {
        closeNamed();
        out.setInt32(4, out.length());
    }

    private void nextItem() {
        closeItem();
        itemStart = out.length();
    }

    private void closeItem() {
        if (epdStart != NONE) {
            close(epdStart);
            epdStart = NONE;
        }
        if (itemStart != NONE && out.length() - namedStart > FieldRange.UNSIGNED_16) {
            moveItemToNewObject();
        }
        itemStart = NONE;
    }

    /**
     * Moves the current item into a new Named object. One object holds at most 65535 bytes, but a message may have
     * several (RFC 3084 3.1 to 3.3).
     */
    private void moveItemToNewObject() {
        byte[] preamble = out.copy(preambleStart, namedStart + Cops.OBJECT_HEADER);
        byte[] item = out.cut(itemStart);
        close(namedStart);
        preambleStart = out.length();
        namedStart = preambleStart + preamble.length - Cops.OBJECT_HEADER;
        out.bytes(preamble).bytes(item);
    }

    private void closeNamed() {
        if (namedStart != NONE) {
            closeItem();
            close(namedStart);
            namedStart = NONE;
        }
    }

    private int open(int kind) {
        int start = out.length();
        out.int32(kind);
        return start;
    }

    private void close(int start) {
        int length = out.length() - start;
        FieldRange.check("the length of a COPS object", length, FieldRange.UNSIGNED_16);
        out.setInt16(start, length);
        out.pad();
    }
}
