/** The latency histograms that all services share. */
@NullMarked
package io.sluice.service.metrics;

import org.jspecify.annotations.NullMarked;
