package io.sluice.session;

import io.sluice.go.QosClass;

/** The class and the rates, in bit/s, last decided for a whole bearer; {@code capped} if the limit cut a sum. */
public record AuthorizedQos(QosClass qosClass, long uplink, long downlink, boolean capped) {}
