/** Delivers each session's events to the P-CSCF's webhook: at least once, in order, signed. */
@NullMarked
package io.sluice.adapter.webhook;

import org.jspecify.annotations.NullMarked;
