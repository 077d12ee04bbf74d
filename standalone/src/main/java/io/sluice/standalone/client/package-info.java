/** The two ends of a call, for the demo, the benchmark and the end-to-end tests. */
@NullMarked
package io.sluice.standalone.client;

import org.jspecify.annotations.NullMarked;
