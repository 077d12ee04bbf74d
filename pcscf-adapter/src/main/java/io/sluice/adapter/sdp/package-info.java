/** Reads the facts that policy needs from SDP (RFC 4566), each with its line number, and keeps none of the text. */
@NullMarked
package io.sluice.adapter.sdp;

import org.jspecify.annotations.NullMarked;
