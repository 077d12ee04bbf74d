package io.sluice.session;

import java.net.InetAddress;

/** What the GGSN reported for charging correlation (TS 29.207 4.3.1.1). */
public record Charging(InetAddress ggsnAddress, Bytes gcid) {}
