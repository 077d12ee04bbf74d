package io.sluice.adapter.admin;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.sluice.session.ConnectedGgsn;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A connected GGSN.
 *
 * @param device its own description; absent until it has sent one
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record GgsnView(
        String pep,
        String address,
        Instant connected,
        @Nullable String device,
        Capabilities capabilities) {
    /** The limits a GGSN stated for one request or decision (TS 29.207 6.3.1.5); absent where it has none. */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record Capabilities(
            @Nullable Long maxBindings,
            @Nullable Long maxFlows,
            @Nullable Long maxIcids) {}

    static GgsnView of(ConnectedGgsn ggsn) {
        return new GgsnView(
                ggsn.pep(),
                ggsn.address(),
                ggsn.connected(),
                ggsn.device().isEmpty() ? null : ggsn.device(),
                new Capabilities(limit(ggsn.maxBindings()), limit(ggsn.maxFlows()), limit(ggsn.maxIcids())));
    }

    private static @Nullable Long limit(long stated) {
        return stated == 0 ? null : stated;
    }
}
