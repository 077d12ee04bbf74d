package io.sluice.adapter.network;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A network as an operator sees it. One without a gateway has only its name and addresses.
 *
 * @param gatewayAnswers as this adapter last found it
 * @param gatewayFault why it does not answer
 * @param waitingCalls the sessions that lack bearers which they want
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record NetworkView(
        String name,
        List<String> addresses,
        @Nullable String gateway,
        @Nullable Boolean gatewayAnswers,
        @Nullable String gatewayFault,
        @Nullable Long waitingCalls) {}
