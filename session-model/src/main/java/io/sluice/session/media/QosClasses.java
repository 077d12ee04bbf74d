package io.sluice.session.media;

import io.sluice.go.QosClass;

/** Compares QoS classes, of which A is the highest (TS 29.207 4.3.1.1.1). */
public final class QosClasses {
    private QosClasses() {}

    public static QosClass higher(QosClass one, QosClass other) {
        return one.compareTo(other) <= 0 ? one : other;
    }
}
