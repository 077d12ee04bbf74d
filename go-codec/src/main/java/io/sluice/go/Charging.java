package io.sluice.go;

import java.net.InetAddress;

/** The GGSN's address and its charging identifier for a PDP context (go3gppRprtGPRSChrgInfo). */
public record Charging(InetAddress ggsnAddress, Octets gcid) {}
