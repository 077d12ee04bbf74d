package io.sluice.pdf.decision;

import io.sluice.session.HeldFlow;
import io.sluice.session.SessionKey;
import io.sluice.session.TokenId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The bindings of a request that was granted.
 *
 * @param digest that of the request, even after sessions have left
 */
record Claim(long digest, List<Share> shares) {
    /** One session's flows on a bearer. */
    record Share(TokenId token, List<HeldFlow> flows) {}

    Claim {
        shares = List.copyOf(shares);
    }

    boolean has(SessionKey key) {
        for (Share share : shares) {
            if (share.token().key().equals(key)) {
                return true;
            }
        }
        return false;
    }

    boolean has(@Nullable TokenId token) {
        return shares.stream().anyMatch(share -> share.token().equals(token));
    }

    boolean hasTheTokensOf(Claim other) {
        return shares.size() == other.shares.size() && shares.stream().allMatch(share -> other.has(share.token()));
    }
}
