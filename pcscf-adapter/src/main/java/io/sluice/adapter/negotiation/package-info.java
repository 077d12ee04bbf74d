/** Offer and answer (RFC 3264) over the dialogs of one call: what is pending, what is agreed, and which forks count. */
@NullMarked
package io.sluice.adapter.negotiation;

import org.jspecify.annotations.NullMarked;
