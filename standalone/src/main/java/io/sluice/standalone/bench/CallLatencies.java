package io.sluice.standalone.bench;

import org.HdrHistogram.Histogram;
import org.HdrHistogram.SynchronizedHistogram;

/** The times of three steps of whole calls, in nanoseconds. */
record CallLatencies(Histogram requestToDecision, Histogram confirmToGates, Histogram reportToWebhook) {
    CallLatencies() {
        this(LoadGenerator.newHistogram(), LoadGenerator.newHistogram(), new SynchronizedHistogram(3));
    }
}
