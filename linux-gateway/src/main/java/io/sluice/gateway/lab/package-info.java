/** Network namespaces with a UE, a router and a core network, for the demo, the benchmark and tests. */
@NullMarked
package io.sluice.gateway.lab;

import org.jspecify.annotations.NullMarked;
