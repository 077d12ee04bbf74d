package io.sluice.adapter.sdp;

import org.jspecify.annotations.Nullable;

/**
 * The {@code o=} line, which tells an old SDP of a party from a newer one. Its user name and address are in {@link SdpDetails}.
 *
 * @param session a hash of the session id
 * @param version unsigned
 */
public record Origin(int session, long version) {
    boolean precedes(@Nullable Origin other) {
        return other != null && session == other.session && Long.compareUnsigned(version, other.version) < 0;
    }
}
