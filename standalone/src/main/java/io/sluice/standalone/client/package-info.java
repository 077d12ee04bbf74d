/** Clients that play the P-CSCF and the GGSN, for the demo, the benchmark and the system tests. */
@NullMarked
package io.sluice.standalone.client;

import org.jspecify.annotations.NullMarked;
