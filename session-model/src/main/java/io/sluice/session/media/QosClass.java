package io.sluice.session.media;

/** The QoS classes of TS 29.207 4.3.1.1.1; A is the highest. */
public enum QosClass implements StoredEnum {
    A(1),
    B(2),
    C(3),
    D(4),
    E(5),
    F(6);

    private final int code;

    QosClass(int code) {
        this.code = code;
    }

    @Override
    public int code() {
        return code;
    }

    public QosClass orHigher(QosClass other) {
        return code <= other.code ? this : other;
    }
}
