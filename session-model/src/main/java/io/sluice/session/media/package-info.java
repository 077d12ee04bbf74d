/** What a session's SDP authorizes: components, flows, rates, filters and gates. */
@NullMarked
package io.sluice.session.media;

import org.jspecify.annotations.NullMarked;
