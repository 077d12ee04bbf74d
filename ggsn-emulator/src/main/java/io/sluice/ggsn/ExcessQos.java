package io.sluice.ggsn;

import org.jspecify.annotations.Nullable;

/** What the GGSN does when a UE requests more QoS than it may have. */
public enum ExcessQos {
    /** Grants what is allowed, as TS 29.207 4.3.1.1.1 asks. */
    DOWNGRADE,
    /** Rejects the request with {@link Rejection#AUTHORIZATION_FAILURE}. */
    REJECT;

    boolean rejects(@Nullable UmtsQos requested, QosLimit limit) {
        return this == REJECT && requested != null && !limit.allows(requested);
    }
}
