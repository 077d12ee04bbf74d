package io.sluice.ggsn;

import io.sluice.go.Binding;
import io.sluice.go.Filter;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A UE's request to activate or modify a PDP context.
 *
 * @param qos null for whatever is allowed
 */
record UeRequest(
        List<Binding> bindings, @Nullable UmtsQos qos, List<Filter> tft, CompletableFuture<PdpContext> result) {}
