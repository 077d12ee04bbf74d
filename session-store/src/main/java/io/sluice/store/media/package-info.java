/** What a session's SDP authorizes: components, flows, rates, filters and gates. */
@NullMarked
package io.sluice.store.media;

import org.jspecify.annotations.NullMarked;
