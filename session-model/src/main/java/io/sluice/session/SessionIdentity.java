package io.sluice.session;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The names of a session: the P-CSCF's, the token's, SIP's and charging's. */
public record SessionIdentity(
        String id,
        TokenId token,
        @Nullable String callId,
        @Nullable String icid,
        Instant created) {}
