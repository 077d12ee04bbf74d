package io.sluice.adapter.network;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.sluice.session.Load;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A network as an operator sees it. One without a gateway lacks the four fields about that.
 *
 * @param gatewayAnswers as this adapter last found it
 * @param gatewayFault why it does not answer
 * @param waitingCalls the sessions that lack bearers which they want
 * @param refusals by cause, since Redis was empty. Without {@code enforce}, those that would have been.
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record NetworkView(
        String name,
        List<String> addresses,
        @Nullable String gateway,
        @Nullable Boolean gatewayAnswers,
        @Nullable String gatewayFault,
        @Nullable Long waitingCalls,
        boolean enforce,
        LimitsView limits,
        Load booked,
        Map<String, Long> refusals) {

    /** Rates are in bit/s. A limit that is not set is absent. */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record LimitsView(
            @Nullable Long calls,
            @Nullable Long uplink,
            @Nullable Long downlink,
            long ueCalls,
            @Nullable Long ueRate) {}
}
