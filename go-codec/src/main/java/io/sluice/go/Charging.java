package io.sluice.go;

import java.net.InetAddress;

/**
 * The GGSN's address and its charging identifier for a PDP context (go3gppRprtGPRSChrgInfo).
 *
 * @param ggsnAddress 0.0.0.0 if the GGSN gave a name, or anything else that is not an IP address
 */
public record Charging(InetAddress ggsnAddress, Octets gcid) {}
