/** Decides the flows, filters, rates, classes and gates of a negotiation, each together with its reason. */
@NullMarked
package io.sluice.adapter.policy;

import org.jspecify.annotations.NullMarked;
